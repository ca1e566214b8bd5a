# Takes the lists of files and the versions from where Autotools has them.
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS lib6x09/sources.mk configure.ac)

# Each `LIST += ITEM` appends to the variable LIST, once any of the parent project's is hidden.
file(STRINGS lib6x09/sources.mk lines REGEX "^[a-z_]+ \\+= ")
list(TRANSFORM lines REPLACE " .*" "" OUTPUT_VARIABLE names)
foreach(name IN LISTS names)
  set(${name} "")
endforeach()
foreach(line IN LISTS lines)
  string(REGEX MATCH "^([a-z_]+) \\+= (.*)" line "${line}")
  list(APPEND ${CMAKE_MATCH_1} ${CMAKE_MATCH_2})
endforeach()

file(READ configure.ac text)
string(REGEX MATCH "AC_INIT\\(\\[lib6x09\\], \\[([0-9.]+)" line "${text}")
set(package_version ${CMAKE_MATCH_1})

# Libtool's current:revision:age, as it goes into a library's name.
string(REGEX MATCH "LIBTOOL_VERSION\\], \\[([0-9]+):([0-9]+):([0-9]+)" line "${text}")
math(EXPR library_major "${CMAKE_MATCH_1} - ${CMAKE_MATCH_3}")
set(library_version ${library_major}.${CMAKE_MATCH_3}.${CMAKE_MATCH_2})
