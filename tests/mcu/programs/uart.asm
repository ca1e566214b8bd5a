* For a CMOS part or a 68HC05. Echoes each character in the other letter case, after some work, on a
* serial line that it times itself: PB3 sends, PB2 receives, and a bit lasts 100 cycles.

CHAR    equ     $50
COUNT   equ     $51

        bset    3,PORTB
        bset    3,DDRB
again   brset   2,PORTB,*       ; the start bit
        lda     #8
        sta     COUNT
        bsr     wait50
receive bsr     wait72
        nop
        nop
        nop
        nop
        nop
        brset   2,PORTB,take    ; C is the pin
take    ror     CHAR
        dec     COUNT
        bne     receive

        clrx                    ; the work, during which input would be lost
work    brset   0,PORTB,other   ; neither of these looks at the line
other   bset    1,PORTB
        decx
        bne     work

        lda     CHAR
        eor     #$20
        sta     CHAR
        lda     #10
        sta     COUNT
        clc                     ; the start bit
send    bcs     one
        bclr    3,PORTB
        bra     sent
one     bset    3,PORTB
        bra     sent
sent    bsr     wait72
        sec                     ; the stop bit follows the data
        ror     CHAR
        nop
        dec     COUNT
        bne     send
        bra     again

wait72  ldx     #9              ; with the call, 14 + 6X + 4 cycles
        nop
        nop
delay   decx
        bne     delay
        rts

wait50  ldx     #4
        bra     delay
