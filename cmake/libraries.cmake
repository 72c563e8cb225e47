# The libraries that putlog uses. Each is linked by name, so that the linker takes its archive for a static program and
# its shared form for the C API.
set(Boost_USE_STATIC_LIBS ${PUTLOG_STATIC})
find_package(Boost REQUIRED COMPONENTS program_options)
find_package(fmt REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(Threads REQUIRED)
find_package(tsl-robin-map REQUIRED)
find_package(PkgConfig REQUIRED)

foreach(package IN ITEMS libarchive libbliss-cxx gmpxx nettle liblzma libzstd zlib)
  pkg_check_modules(${package} REQUIRED ${package})
  add_library(System::${package} INTERFACE IMPORTED)
  target_include_directories(System::${package} INTERFACE ${${package}_INCLUDE_DIRS})
  target_compile_options(System::${package} INTERFACE ${${package}_CFLAGS_OTHER})
  target_link_libraries(System::${package} INTERFACE ${${package}_LDFLAGS})
endforeach()

# CLP's file for pkg-config names its solver program too, and not what the archive of LAPACK needs.
pkg_check_modules(clp REQUIRED clp)
add_library(System::clp INTERFACE IMPORTED)
target_include_directories(System::clp INTERFACE ${clp_INCLUDE_DIRS})
target_link_libraries(System::clp INTERFACE -lClp -lCoinUtils -lbz2 -lz)
if(PUTLOG_STATIC)
  find_library(quadmath quadmath HINTS ${CMAKE_CXX_IMPLICIT_LINK_DIRECTORIES})
  target_link_libraries(System::clp INTERFACE -llapack -lblas -lgfortran $<$<BOOL:${quadmath}>:-lquadmath>)
  # Fortran's runtime refers to these only weakly, so a static program would lack them, and crash as it exits.
  foreach(function IN ITEMS mutex_init mutex_destroy mutex_trylock key_create key_delete cond_destroy)
    target_link_options(System::clp INTERFACE LINKER:--undefined=pthread_${function})
  endforeach()
endif()

# Debian's bzip2 has no file for pkg-config.
find_package(BZip2 REQUIRED)
add_library(System::bzip2 INTERFACE IMPORTED)
target_include_directories(System::bzip2 INTERFACE ${BZIP2_INCLUDE_DIRS})
cmake_path(GET BZIP2_LIBRARY_RELEASE PARENT_PATH bzip2_folder)
target_link_libraries(System::bzip2 INTERFACE -L${bzip2_folder} -lbz2)

# The linker reads each archive once, so what libarchive decompresses with must follow it.
target_link_libraries(System::libarchive INTERFACE -llzma -lzstd -lz -lbz2)
# Its writer of tar would otherwise bring in every other format, and a library for XML.
target_link_options(System::libarchive INTERFACE LINKER:--gc-sections)
