# The CMake package that `make install` installs. The other files here serve CMakeLists.txt.
cmakedir = $(libdir)/cmake/lib6x09
cmake_DATA = %D%/lib6x09-config.cmake %D%/lib6x09-config-version.cmake

# configure would leave ${prefix} in the folders' names.
$(cmake_DATA): %: %.in Makefile
	$(AM_V_GEN)$(MKDIR_P) $(@D) && \
	sed -e 's|[@]version@|$(PACKAGE_VERSION)|' -e 's|[@]pointer_size@|$(POINTER_SIZE)|' \
	    -e 's|[@]bindir@|$(bindir)|' -e 's|[@]cmakedir@|$(cmakedir)|' \
	    -e 's|[@]includedir@|$(includedir)|' -e 's|[@]libdir@|$(libdir)|' $< >$@

CLEANFILES += $(cmake_DATA)
EXTRA_DIST += CMakeLists.txt %D%/firmware.cmake %D%/install.cmake %D%/read-lists.cmake \
	%D%/lib6x09-config.cmake.in %D%/lib6x09-config-version.cmake.in
