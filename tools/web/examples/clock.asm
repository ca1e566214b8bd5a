; 6x09 run --board banked.board --rom clock.asm
;
; A clock, on a board that a text file describes.
; The CPU sleeps, and a tick wakes it 50 times a second.

STATUS  equ     $DF10           ; the MC6850
DATA    equ     $DF11
TICK    equ     $DF30

ticks   equ     0
time    equ     1               ; hours, minutes, seconds in BCD

        org     $E000
start   lds     #$8000
        lda     #$15            ; 8 bits, no parity, clock / 16
        sta     STATUS
        lda     #1
        sta     TICK
second  bsr     show
sleep   cwai    #$BF            ; until FIRQ
        lda     ticks
        suba    #50
        blo     sleep
        sta     ticks
        ldx     #time+3
carry   lda     ,-x
        adda    #1
        daa
        sta     ,x
        cmpx    #time
        beq     second
        cmpa    #$60
        bne     second
        clr     ,x
        bra     carry

tick    tst     TICK+1          ; clears the request
        inc     ticks
        rti

show    ldx     #label
print   lda     ,x+
        bsr     put
        tst     ,x
        bne     print
        ldx     #time
field   lda     ,x
        lsra
        lsra
        lsra
        lsra
        bsr     digit
        lda     ,x+
        bsr     digit
        cmpx    #time+3
        beq     shown
        lda     #':'
        bsr     put
        bra     field

digit   anda    #$0F
        adda    #'0'
put     ldb     STATUS
        bitb    #2
        beq     put
        sta     DATA
shown   rts

label   fcb     13,"Running for ",0

        org     $FFF6
        fdb     tick
        org     $FFFE
        fdb     start
