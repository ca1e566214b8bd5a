* For the 68HC05 C parts. Echoes the console in capitals, while the timer counts periods of 1,024
* cycles at TICKS and the SPI counts up to 255 of its bytes at BYTES.

SPCR    equ     $0A
SPSR    equ     $0B
SPDR    equ     $0C
BAUD    equ     $0D
SCCR2   equ     $0F
SCSR    equ     $10
SCDR    equ     $11
TCR     equ     $12
TSR     equ     $13
OCRH    equ     $16
OCRL    equ     $17
TICKS   equ     $50
BYTES   equ     $51

        org     $100
start   lda     #$30
        sta     BAUD
        lda     #$2C            ; receive by interrupt, and transmit
        sta     SCCR2
        lda     #$D3            ; a master at its slowest, by interrupt
        sta     SPCR
        sta     SPDR
        bset    6,TCR
sleep   wait
        bra     sleep

timer   inc     OCRH
        tst     TSR
        clr     OCRL
        inc     TICKS
        rti

sci     tst     SCSR
        lda     SCDR
        and     #$DF
        sta     SCDR
        rti

spi     tst     SPSR
        inc     BYTES
        beq     done
        sta     SPDR
        rti
done    clr     SPCR
        dec     BYTES
        rti

        org     $1FF4
        fdb     spi,sci,timer,start,start,start
