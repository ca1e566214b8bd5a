* A polled console, by default for assist09 or sbc with acia=E008. It greets, then answers each
* byte twice. As real monitors do, it takes a key that comes while it is printing as an order,
* and drops it.

        ifndef  ACIA
ACIA    equ     $E008
        endc

        org     $F800
start   lds     #$0100
        lda     #$03
        sta     ACIA
        lda     #$15
        sta     ACIA
        lda     #'>
        bsr     put
get     lda     ACIA
        lsra
        bcc     get
        lda     ACIA+1
        bsr     put
        bsr     put
        bra     get

put     ldb     ACIA
        lsrb
        bcc     nokey
        tst     ACIA+1
nokey   lsrb
        bcc     put
        sta     ACIA+1
        rts

        org     $FFFE
        fdb     start
