"""Our CMake files inside other people's projects. They build a stand-in for the library, of one
function, so that each test takes a moment. Every path has a space in it."""
import shutil
import subprocess

import pytest

STAND_IN = {
    "configure.ac": "AC_INIT([lib6x09], [1.4.2])\nAC_SUBST([LIBTOOL_VERSION], [5:2:4])\n",
    "lib6x09/sources.mk": "api_headers += include/6x09/cpu.h\nengine_sources += lib6x09/engine.c\n",
    "lib6x09/lib6x09.map": "V { global: m6x09_answer; local: *; };\n",
    "lib6x09/lib6x09.pc.in": "",
    "lib6x09/cpu/cpu.h": "enum { ANSWER = 42 };\n",
    # Both files are valid C11 that -Wconversion objects to.
    "lib6x09/engine.c": """
        #include "cpu/cpu.h"
        #include <6x09/cpu.h>
        _Static_assert(__STDC_VERSION__ == 201112L, "C11");
        char m6x09_answer(int more) { return ANSWER + more; }
        """,
    "include/6x09/cpu.h": """
        #ifdef __cplusplus
        extern "C"
        #endif
        __attribute__((visibility("default"))) char m6x09_answer(int more);
        static inline char m6x09_narrow(int wide) { return wide; }
        """,
}
MAIN = "#include <6x09/cpu.h>\nint main(void) { return m6x09_answer(0); }\n"


def write(folder, files):
    for name, text in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text)


def cmake(*arguments):
    done = subprocess.run(["cmake", *arguments], capture_output=True, text=True)
    output = done.stdout + done.stderr  # Ninja gives a compiler's warnings on the first
    assert done.returncode == 0 and not done.stderr and "warning" not in output, output


def build(folder, lists, *options):
    """Builds the project in `folder`, and returns its build tree."""
    start = "cmake_minimum_required(VERSION 3.16)\nset(LIB6X09_BOARDS OFF)\n"
    write(folder, {"CMakeLists.txt": start + lists})
    cmake("-S", folder, "-B", folder / "out", *options)
    cmake("--build", folder / "out")
    return folder / "out"


@pytest.fixture
def parent(tmp_path, source_tree):
    """A project's folder, with the stand-in in its lib6x09."""
    folder = tmp_path / "an emulator"
    write(folder / "lib6x09", STAND_IN)
    shutil.copy(source_tree / "CMakeLists.txt", folder / "lib6x09")
    shutil.copytree(source_tree / "cmake", folder / "lib6x09/cmake")
    return folder


def test_a_strict_cxx_project_with_headers_of_the_same_names(parent):
    write(parent, {"main.cpp": MAIN, "src/cpu/cpu.h": "#error the parent's\n"})
    tree = build(parent, """
        project(emulator CXX)
        set(CMAKE_C_STANDARD 99)
        add_compile_options(-std=c++17 -fno-rtti -Wold-style-cast -Wconversion -Werror
          "$<$<COMPILE_LANGUAGE:CXX>:-Wall;-Wextra>" "$<$<COMPILE_LANGUAGE:CXX>:-g;-std=c++17>")
        set(CMAKE_C_FLAGS -Werror=conversion)
        include_directories(src)
        add_subdirectory(lib6x09)
        add_executable(emulator main.cpp)
        target_link_libraries(emulator lib6x09::lib6x09)
        """)
    assert subprocess.run([tree / "emulator"]).returncode == 42


def test_the_parent_gets_no_settings_and_builds_and_installs_nothing_unused(parent):
    tree = build(parent, """
        project(emulator C)
        add_subdirectory(lib6x09)
        foreach(name CMAKE_PROJECT_VERSION CMAKE_INSTALL_LIBDIR CMAKE_BUILD_TYPE BUILD_SHARED_LIBS
                CMAKE_POSITION_INDEPENDENT_CODE)
          if(NOT "${${name}}" STREQUAL "")
            message(SEND_ERROR "${name} has become ${${name}}")
          endif()
        endforeach()
        """)
    cmake("--install", tree, "--prefix", parent / "prefix")
    assert not list(tree.rglob("engine.c.o")) and not (parent / "prefix").exists()


@pytest.mark.parametrize("shared", ["OFF", "ON"])
def test_a_library_that_links_ours_can_be_exported(parent, tmp_path, shared):
    write(parent, {"console.c": MAIN.replace("main", "console")})
    tree = build(parent, """
        project(console C)
        set(LIB6X09_INSTALL ON)
        add_subdirectory(lib6x09)
        add_library(console console.c)
        target_link_libraries(console PUBLIC lib6x09::lib6x09)
        install(TARGETS console EXPORT console)
        install(EXPORT console DESTINATION cmake)
        export(EXPORT console FILE console.cmake)
        """, f"-DBUILD_SHARED_LIBS={shared}")
    prefix, user = tmp_path / "a prefix", tmp_path / "its user"
    cmake("--install", tree, "--prefix", prefix)
    shutil.rmtree(parent)

    write(user, {"main.c": "#include <6x09/cpu.h>\nint console(void);\n"
                           "int main(void) { return console() + m6x09_answer(1); }\n"})
    tree = build(user, """
        project(user C)
        foreach(request 1.4.3 1.5 2 "1.4;EXACT")
          find_package(lib6x09 ${request} QUIET)
          if(lib6x09_FOUND)
            message(SEND_ERROR "${lib6x09_VERSION} was taken for ${request}")
          endif()
        endforeach()
        foreach(request 0.9 1 1.1 "1.4.2;EXACT")
          find_package(lib6x09 ${request} REQUIRED)
        endforeach()
        include("${CMAKE_PREFIX_PATH}/cmake/console.cmake")
        add_executable(user main.c)
        target_link_libraries(user console)
        """, f"-DCMAKE_PREFIX_PATH={prefix}")
    assert subprocess.run([tree / "user"]).returncode == 42 + 43
