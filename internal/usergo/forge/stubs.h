// STUBS repeats STUB for each number below stubCount.
#define STUBS4(i) STUB((i)*4); STUB((i)*4+1); STUB((i)*4+2); STUB((i)*4+3)
#define STUBS16(i) STUBS4((i)*4); STUBS4((i)*4+1); STUBS4((i)*4+2); STUBS4((i)*4+3)
#define STUBS64(i) STUBS16((i)*4); STUBS16((i)*4+1); STUBS16((i)*4+2); STUBS16((i)*4+3)
#define STUBS256(i) STUBS64((i)*4); STUBS64((i)*4+1); STUBS64((i)*4+2); STUBS64((i)*4+3)
#define STUBS1024(i) STUBS256((i)*4); STUBS256((i)*4+1); STUBS256((i)*4+2); STUBS256((i)*4+3)
#define STUBS4096(i) STUBS1024((i)*4); STUBS1024((i)*4+1); STUBS1024((i)*4+2); STUBS1024((i)*4+3)
#define STUBS STUBS4096(0); STUBS4096(1); STUBS4096(2); STUBS4096(3)
