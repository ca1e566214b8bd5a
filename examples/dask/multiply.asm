; Multiplies X by Y, unsigned. The product's high word is left in D, and its low word in X.

        org     $1000

multiply
        pshs    x,y             ; X at 4,S and Y at 6,S, once there is
        leas    -4,s            ; room for the product
        lda     5,s
        ldb     7,s
        mul
        std     2,s             ; low times low
        lda     4,s
        ldb     6,s
        mul
        std     ,s              ; high times high
        lda     4,s
        ldb     7,s
        mul
        addd    1,s             ; each of the other two goes in the middle
        std     1,s
        bcc     other
        inc     ,s
other   lda     5,s
        ldb     6,s
        mul
        addd    1,s
        std     1,s
        bcc     done
        inc     ,s
done    puls    d,x
        leas    4,s
        rts
