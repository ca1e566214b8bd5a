; 6x09 run --board sym169 --type 'G200\r'
;
; An organ. Keys 0 to F play two octaves on the beeper,
; and a message scrolls by between the notes.
; RST and then CR lead to the monitor.

ACCESS  equ     $81F6           ; the monitor's routines
GETKEY  equ     $83D1
SCAND   equ     $841B
ASCNIB  equ     $8292
DISBUF  equ     $A63C           ; the segments of the six digits
PORT_B  equ     $A402           ; selects a digit, or the beeper
BEEPER  equ     6
NOTHING equ     8

        org     $0200
start   jsr     ACCESS          ; lets us write to DISBUF
again   ldu     #message
scroll  ldx     #DISBUF
        ldb     #5
copy    lda     b,u
        sta     b,x
        decb
        bpl     copy
        ldy     #280
shine   jsr     SCAND           ; lights each digit once
        beq     no_key
        bsr     play
no_key  leay    -1,y
        bne     shine
        leau    1,u
        cmpu    #last
        bne     scroll
        bra     again

; Waits for a key to come up, and plays its note.
play    pshs    y
        jsr     GETKEY
        jsr     ASCNIB
        bcs     played
        asla
        ldx     #notes
        ldx     a,x
        ldy     #12000          ; the length of a note
cycle   lda     #BEEPER
        bsr     half
        lda     #NOTHING
        bsr     half
        tfr     y,d
        pshs    x
        subd    ,s++
        tfr     d,y
        bhi     cycle
played  puls    y,pc

; Selects A for half a period: 8 x X + 45 cycles, on average.
half    sta     PORT_B
        pshs    x
wait    leax    -1,x
        bne     wait
        puls    x,pc

note    macro                   ; by its frequency in hertz
        fdb     (500000/\1-45)/8
        endm

notes   note    262             ; middle C
        note    294
        note    330
        note    349
        note    392
        note    440
        note    494
        note    523
        note    587
        note    659
        note    698
        note    784
        note    880
        note    988
        note    1047
        note    1175

; Bits 0 to 6 are the segments, clockwise from the top.
message fcb     $76,$79,$38,$38,$3F,0   ; HELLO
        fcb     $7D,$7F,$3F,$67,0,0     ; 6809
        fcb     $73,$38,$77,$6E,0       ; PLAY
        fcb     $3F,$40,$71,0,0         ; 0-F
last    fcb     $76,$79,$38,$38,$3F     ; so that it wraps round
