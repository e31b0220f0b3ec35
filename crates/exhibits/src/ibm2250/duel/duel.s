* The space duel's backdrop. It names no address, so the host can load a copy for each console anywhere in the buffer.
* The host writes the ships after it, and ends with GEOS: that interrupt asks for the next frame.

         GSRT
         GDPD                           ; the pen has no part in this game

* A mark in each corner of the sky, which wraps around.
         GEVM
         REPT  4,CORNER
X        SET   CORNER%2
Y        SET   CORNER/2
         GDV   X*4095,160+Y*3775,B
         GDV   X*4095,Y*4095,U
         GDV   160+X*3775,Y*4095,U
         ENDR

* Stars, scattered by Lehmer's generator and kept clear of the writing.
         GEPM
SEED     SET   1967
         REPT  90
SEED     SET   SEED*48271%2147483647
         GDV   40+SEED%4016,300+SEED/4096%3450,U
         ENDR

SCENE    GEOS
