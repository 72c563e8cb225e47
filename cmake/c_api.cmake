# The C API: libputlog, putlog.h, a CMake package and a pkg-config file, installed as the component `development`.
# The library is shared and exports C names alone, so its users need none of our dependencies to build.
include(CMakePackageConfigHelpers)
include(GNUInstallDirs)

foreach(folder IN ITEMS putlog_support putlog_runtime putlog_model putlog_reductions putlog_scaffold)
  set_target_properties(${folder} PROPERTIES POSITION_INDEPENDENT_CODE ON)
  target_compile_options(${folder} PRIVATE -fno-semantic-interposition)
endforeach()

set_source_files_properties(scaffold/c_api.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
add_library(putlog_c SHARED scaffold/c_api.cpp)
target_link_libraries(putlog_c PRIVATE putlog_scaffold putlog_warnings)
target_link_options(putlog_c PRIVATE LINKER:--version-script=${PROJECT_SOURCE_DIR}/scaffold/putlog.map)
target_include_directories(putlog_c INTERFACE $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
set_target_properties(putlog_c PROPERTIES OUTPUT_NAME putlog EXPORT_NAME putlog VERSION ${PROJECT_VERSION}
                                          SOVERSION ${PROJECT_VERSION_MAJOR})
set_target_properties(putlog_c PROPERTIES EXPORT_COMPILE_COMMANDS OFF) # Else the linter reads c_api.cpp twice.
if(NOT SKBUILD) # The wheel holds the programs alone.
  add_dependencies(putlog putlog_c)
endif()

set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/putlog)
write_basic_package_version_file(putlog-config-version.cmake COMPATIBILITY SameMajorVersion)

# Its paths start from its own folder, so it holds for any `cmake --install --prefix`.
file(RELATIVE_PATH pc_to_include ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig ${CMAKE_INSTALL_FULL_INCLUDEDIR})
file(CONFIGURE OUTPUT putlog.pc @ONLY CONTENT [[
libdir=${pcfiledir}/..
includedir=${pcfiledir}/@pc_to_include@

Name: putlog
Description: Writes scaffolds, which putlog turns into VeriPB certificates
Version: @PROJECT_VERSION@
Cflags: -I${includedir}
Libs: -L${libdir} -Wl,-rpath,${libdir} -lputlog
]])

install(TARGETS putlog_c EXPORT putlog_package LIBRARY COMPONENT development)
install(FILES scaffold/putlog.h TYPE INCLUDE COMPONENT development)
install(EXPORT putlog_package FILE putlog-config.cmake NAMESPACE putlog:: DESTINATION ${package_folder}
        COMPONENT development)
install(FILES ${PROJECT_BINARY_DIR}/putlog-config-version.cmake DESTINATION ${package_folder} COMPONENT development)
install(FILES ${PROJECT_BINARY_DIR}/putlog.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig COMPONENT development)
