; Counts frames, echoes each key in upper case, and keeps it at 8000 in the next bank in turn.
BANK    equ     $C000
FRAME   equ     $C001
ACIA    equ     $C010

frames  equ     0
keys    equ     1

        org     $E000
start   lds     #$8000
        lda     #$03            ; reset the ACIA
        sta     ACIA
        lda     #$95            ; divide by 16, 8 data bits, interrupt for each key
        sta     ACIA
sleep   cwai    #$AF
        bra     sleep

firq    tst     FRAME           ; the read releases the line
        inc     frames
        rti

irq     lda     ACIA+1
        bsr     keep
        cmpa    #'a'
        blo     send
        suba    #'a'-'A'
send    ldb     ACIA
        bitb    #2              ; is there room to send?
        beq     send
        sta     ACIA+1
        rti

keep    ldb     keys
        stb     BANK
        sta     $8000
        inc     keys
        rts

        org     $FFF6
        fdb     firq,irq,0,0,start
