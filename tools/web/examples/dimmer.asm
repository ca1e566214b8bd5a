; 6x09 run --mcu mc68705r3 --analog an0=2
;
; A light runs along port B, and PC0 dims a lamp.
; The voltage on AN0 sets the width of the lamp's pulses.
; Drive PA0 low to turn the light round.

PORTA   equ     $00
PORTB   equ     $01
PORTC   equ     $02
DDRB    equ     $05
DDRC    equ     $06
TDR     equ     $08             ; the timer counts down
TCR     equ     $09
ACR     equ     $0E             ; the A/D converter
ARR     equ     $0F

ramps   equ     $10

        org     $80
start   lda     #1
        sta     PORTB
        sta     DDRC
        lda     #$FF
        sta     DDRB
        clr     ACR             ; convert AN0, over and over
        lda     #$0F            ; count cycles / 128, and
        sta     TCR             ; interrupt at zero
        cli

dim     lda     TDR             ; a ramp, 30 times a second
        cmp     ARR
        blo     lit
        bclr    0,PORTC
        bra     dim
lit     bset    0,PORTC
        bra     dim

timer   bclr    7,TCR
        dec     ramps           ; move at every fourth ramp
        lda     ramps
        and     #3
        bne     moved
        lda     PORTB
        brclr   0,PORTA,right
        lsla                    ; the carry gets the end bit,
        rol     PORTB           ; which comes round
moved   rti
right   lsra
        ror     PORTB
        rti

        org     $FF8
        fdb     timer
        org     $FFE
        fdb     start
