// Sets aside the macros of <complex.h>, <termios.h> and <windows.h> that are ordinary words, while the
// library's definitions are read. restore_macros.hpp brings them back. Both may be included many times.
#pragma push_macro("I")
#undef I
#pragma push_macro("B0")
#undef B0
#pragma push_macro("complex")
#undef complex
#pragma push_macro("imaginary")
#undef imaginary
#pragma push_macro("near")
#undef near
#pragma push_macro("far")
#undef far
#pragma push_macro("small")
#undef small
#pragma push_macro("hyper")
#undef hyper
#pragma push_macro("pascal")
#undef pascal
#pragma push_macro("interface")
#undef interface
#pragma push_macro("min")
#undef min
#pragma push_macro("max")
#undef max
