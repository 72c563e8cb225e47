# Most of the compiler's time goes to headers, so each folder is one unit. That also lets it inline across files.
set(CMAKE_UNITY_BUILD ON CACHE BOOL "Compile each folder as one unit")
set(CMAKE_UNITY_BUILD_BATCH_SIZE 0)

add_library(putlog_warnings INTERFACE)
target_compile_options(putlog_warnings INTERFACE -Wall -Wextra -Wconversion $<$<BOOL:${PUTLOG_WERROR}>:-Werror>)

# Makes a library of one source folder, less the subfolders under EXCEPT. Its include path holds
# links to its own files alone, and the source root is on no include path, so including a folder that is not listed
# under INCLUDES fails the build. A TRUSTED folder may list only trusted ones.
function(putlog_folder path)
  cmake_parse_arguments(FOLDER "TRUSTED" "" "EXCEPT;INCLUDES;USES" ${ARGN})
  list(APPEND FOLDER_EXCEPT "main\\.cpp")
  list(JOIN FOLDER_EXCEPT "|" left_out)
  cmake_path(GET path FILENAME name)
  set(folder ${PROJECT_SOURCE_DIR}/${path})
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS RELATIVE ${folder} ${folder}/*.cpp)
  file(GLOB entries CONFIGURE_DEPENDS RELATIVE ${folder} ${folder}/*)
  list(FILTER sources EXCLUDE REGEX "^(${left_out})(/|$)")
  list(FILTER entries EXCLUDE REGEX "^(${left_out})$")
  list(TRANSFORM sources PREPEND ${folder}/)
  list(TRANSFORM FOLDER_INCLUDES PREPEND putlog_)

  set(view ${PROJECT_BINARY_DIR}/include/${name})
  file(REMOVE_RECURSE ${view})
  file(MAKE_DIRECTORY ${view}/${path})
  foreach(entry IN LISTS entries)
    file(CREATE_LINK ${folder}/${entry} ${view}/${path}/${entry} SYMBOLIC)
  endforeach()

  add_library(putlog_${name} STATIC ${sources})
  target_include_directories(putlog_${name} PUBLIC ${view})
  target_link_libraries(putlog_${name} PUBLIC ${FOLDER_INCLUDES} ${FOLDER_USES} PRIVATE putlog_warnings)
  set_target_properties(putlog_${name} PROPERTIES PUTLOG_TRUSTED ${FOLDER_TRUSTED})
  set_property(GLOBAL APPEND PROPERTY PUTLOG_FOLDERS putlog_${name})
endfunction()

# Compiles the files of a large folder that match each pattern as a unit of their own.
function(putlog_split_unit name)
  get_target_property(sources putlog_${name} SOURCES)
  set_target_properties(putlog_${name} PROPERTIES UNITY_BUILD_MODE GROUP)
  set_source_files_properties(${sources} PROPERTIES UNITY_GROUP 0)
  set(unit 0)
  foreach(pattern IN LISTS ARGN)
    math(EXPR unit "${unit} + 1")
    set(matching ${sources})
    list(FILTER matching INCLUDE REGEX "/${name}${pattern}")
    set_source_files_properties(${matching} PROPERTIES UNITY_GROUP ${unit})
  endforeach()
endfunction()

# Fails unless every folder that the target links, directly or not, is trusted.
function(putlog_require_trusted target)
  get_target_property(libraries ${target} LINK_LIBRARIES)
  list(FILTER libraries INCLUDE REGEX "^putlog_")
  list(REMOVE_ITEM libraries putlog_warnings)
  foreach(library IN LISTS libraries)
    get_target_property(is_trusted ${library} PUTLOG_TRUSTED)
    if(NOT is_trusted)
      message(FATAL_ERROR "${target} is trusted, so it may not link ${library}, which is not")
    endif()
    putlog_require_trusted(${library})
  endforeach()
endfunction()
