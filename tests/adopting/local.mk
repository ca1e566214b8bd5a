# Other people's builds. The scripts in .ci use the CMake project and its programs.
python_tests += %D%/test_amalgamate.py
EXTRA_DIST += %D%/CMakeLists.txt %D%/board.c %D%/clang-cl.cmake %D%/models.c
