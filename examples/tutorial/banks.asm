; Stores a different letter at 8000 in each bank, and then prints them from the last bank down.
BANK    equ     $C000
PRINTER equ     $C011

        org     $E000
start   lda     #'A'
        clrb
fill    stb     BANK
        sta     $8000
        inca
        incb
        cmpb    #4
        bne     fill
show    decb
        stb     BANK
        lda     $8000
        sta     PRINTER
        tstb
        bne     show
        lda     #10
        sta     PRINTER
done    bra     done

        org     $FFFE
        fdb     start
