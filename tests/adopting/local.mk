# Other people's builds. The scripts in .ci use the CMake project and its programs, and run
# test_cmake.py, so that `make check` needs no CMake.
python_tests += %D%/test_amalgamate.py %D%/test_build_script.py
EXTRA_DIST += %D%/CMakeLists.txt %D%/board.c %D%/clang-cl.cmake %D%/models.c %D%/test_cmake.py
