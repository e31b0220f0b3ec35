* The buffer program of Table 10 in IBM's manual, form A27-2721. Coordinates are in 4096ths of the screen.

BOX      GSRT                           ; N      at most 40 pictures a second
         GEVM                           ; N+2
         GDV   800,800,B                ; N+4    to the lower left corner
SIDES    GDV   2400,800,U               ; N+8    bottom
         GDV   2400,2400,U              ; N+12   right
         GDV   800,2400,U               ; N+16   top
         GDV   800,800,U                ; N+20   left
LEGEND   GDV   400,2800,B               ; N+24
         GECP  B                        ; N+28   the keyboard cannot change these
         GTXT  'BOX NAME '              ; N+30
         GECF  B                        ; N+40   but it can change these
         CURSOR
NAME     GTXT  '      '                 ; N+42
AGAIN    GTRU  BOX                      ; N+48
CAPTION  EQU   *                        ; the host says here what it has done
