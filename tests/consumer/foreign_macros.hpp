// The macros of <complex.h>, and a mock of those of <windows.h>, as a user may have them before our headers.
#pragma once

#include <complex.h>

// Microsoft's standard headers bear min and max as macros. Others do not, so those that we name come first.
#include <algorithm>
#include <array>
#include <complex>
#include <functional>
#include <limits>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#define min(a, b) (((a) < (b)) ? (a) : (b))
#define max(a, b) (((a) > (b)) ? (a) : (b))
#define near
#define far
#define pascal
#define small char
#define hyper long long
#define interface struct
#define IN
#define OUT
#define ERROR 0
