         GINIT BLP=256,BPX=8,                                          X00000010
               BPY=8
A        GEVI2
         GDV   -36,72,U
         GMVD  A,BDATA=2A80
         GTND  *+8
N        EQU   L'B<<1|3
B        DC    2CL3'A''B',X'15',H'-1'
         CURSOR B
         END   A
