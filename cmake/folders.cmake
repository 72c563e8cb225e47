# Most of the compiler's time goes to headers, so each folder is one unit. That also lets it inline across files.
set(CMAKE_UNITY_BUILD ON CACHE BOOL "Compile each folder as one unit")
set(CMAKE_UNITY_BUILD_BATCH_SIZE 0)

add_library(putlog_warnings INTERFACE)
target_compile_options(putlog_warnings INTERFACE -Wall -Wextra -Wconversion $<$<BOOL:${PUTLOG_WERROR}>:-Werror>)

# Makes a library of one source folder. Its include path holds a link to that folder alone, and the source root is on
# no include path, so including a folder that is not listed under INCLUDES fails the build.
function(putlog_folder name)
  cmake_parse_arguments(FOLDER "" "" "INCLUDES;USES" ${ARGN})
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/${name}/*.cpp)
  list(FILTER sources EXCLUDE REGEX "/main\\.cpp$")
  list(TRANSFORM FOLDER_INCLUDES PREPEND putlog_)

  set(view ${PROJECT_BINARY_DIR}/include/${name})
  file(MAKE_DIRECTORY ${view})
  file(CREATE_LINK ${PROJECT_SOURCE_DIR}/${name} ${view}/${name} SYMBOLIC)

  add_library(putlog_${name} STATIC ${sources})
  target_include_directories(putlog_${name} PUBLIC ${view})
  target_link_libraries(putlog_${name} PUBLIC ${FOLDER_INCLUDES} ${FOLDER_USES} PRIVATE putlog_warnings)
endfunction()
