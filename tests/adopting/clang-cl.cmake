# A CMake toolchain file: clang-cl on Debian, with Wine's headers and import libraries standing in
# for the Windows SDK.
set(CMAKE_SYSTEM_NAME Windows)
set(CMAKE_SYSTEM_PROCESSOR AMD64)
set(CMAKE_C_COMPILER clang-cl-14)
set(CMAKE_LINKER lld-link-14)
set(CMAKE_AR llvm-lib-14)
set(CMAKE_RC_COMPILER llvm-rc-14)

set(headers /usr/include/wine/wine)
set(CMAKE_C_FLAGS_INIT "/imsvc${headers}/msvcrt /imsvc${headers}/windows /D_UCRT /GS-")

set(CMAKE_C_STANDARD_LIBRARIES "" CACHE STRING "")
set(flags "/nodefaultlib /manifest:no /libpath:/usr/lib/x86_64-linux-gnu/wine/x86_64-windows")
string(APPEND flags " libucrtbase.a libwinecrt0.a libkernel32.a libntdll.a")
set(CMAKE_EXE_LINKER_FLAGS_INIT ${flags})
set(CMAKE_SHARED_LINKER_FLAGS_INIT "${flags} /noentry")
set(CMAKE_MODULE_LINKER_FLAGS_INIT "${flags} /noentry")
set(CMAKE_TRY_COMPILE_CONFIGURATION Release) # Debug's run-time checks need Microsoft's library
