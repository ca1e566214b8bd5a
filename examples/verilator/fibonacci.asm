; Fills a table with Fibonacci numbers for ever, using every instruction of tiny6809.v.
older   equ     $10
newer   equ     $11
sum     equ     $12
carries equ     $13

        org     $E000
start   lda     #1
        sta     newer
again   ldx     #$1000
        ldb     #20
next    lda     older
        adda    newer
        bcc     fits
        sta     carries
fits    sta     ,x
        abx
        sta     sum
        lda     newer
        sta     older
        lda     sum
        sta     newer
        decb
        bne     next
        bra     again

        org     $FFFE
        fdb     start
