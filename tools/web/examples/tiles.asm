; 6x09 run --board pegasus --type T
;
; Truchet tiles: one picture, turned this way and that.
; Press a key on the Pegasus to lay them out afresh.
; Or change the picture, and press Ctrl+Enter.

ECHO    equ     $F800           ; the monitor's routines
INKEY   equ     $F804
GRAFIX  equ     $F818
SCREEN  equ     $BE00           ; 32 x 16 cells, two to a tile
DELAY   equ     250             ; between two turns

        org     $B000
        bra     start           ; an entry in the monitor's menu
        fcc     "Tiles"
        fcb     0,0,0

start   clra                    ; shapes 0 and 1 are the tile,
        ldu     #tile
        ldb     #2
        bsr     halves
        ldu     #tile+30        ; and 2 and 3 are upside down
        ldb     #-2
        bsr     halves
        lda     #$0F            ; no cursor
        jsr     [ECHO]
        lda     #$07            ; show our shapes
        jsr     [ECHO]

lay     ldx     #SCREEN
        ldd     #$8081          ; bit 7 is light on dark
row     ldy     #16
place   std     ,x++
        eora    #$80
        eorb    #$80
        leay    -1,y
        bne     place
        eora    #$80
        eorb    #$80
        cmpx    #SCREEN+512
        bne     row

turn    bsr     random
        ldx     #SCREEN
        abx
        abx
        ldd     ,x
        eora    #$82            ; the other shapes, inverted,
        eorb    #$82            ; still match their neighbours
        std     ,x
        ldx     #DELAY
pause   leax    -1,x
        bne     pause
        jsr     [INKEY]
        bcs     turn
        bra     lay

; Returns a random byte in B.
random  ldd     seed
        eora    seed+1
        pshs    a
        lda     #77
        mul
        addd    #12345
        adda    ,s+
        std     seed
        tfr     a,b
        rts
seed    fdb     6809

; Defines shapes A and A+1 from the rows at U, B bytes apart.
halves  bsr     half
half    pshs    a,u
        ldx     #rows
copy    lda     ,u
        sta     ,x+
        leau    b,u
        cmpx    #rows+16
        bne     copy
        puls    a,u
        ldx     #rows
        jsr     [GRAFIX]
        inca
        leau    1,u
        rts

tile    fdb     %1111111100000000
        fdb     %1111111100000000
        fdb     %1111111100000000
        fdb     %1111111000000000
        fdb     %1111111000000000
        fdb     %1111110000000000
        fdb     %1111100000000000
        fdb     %1110000000000000
        fdb     %0000000000000111
        fdb     %0000000000011111
        fdb     %0000000000111111
        fdb     %0000000001111111
        fdb     %0000000001111111
        fdb     %0000000011111111
        fdb     %0000000011111111
        fdb     %0000000011111111
rows    rmb     16
