# Most of clang-tidy's time goes to the headers of libraries, so it reads several folders as one unit. Nothing builds
# these targets. Every folder must be in one.
function(putlog_lint_unit name)
  cmake_parse_arguments(UNIT "" "" "FOLDERS;FILES" ${ARGN})
  list(TRANSFORM UNIT_FOLDERS PREPEND putlog_)
  foreach(folder IN LISTS UNIT_FOLDERS)
    get_target_property(sources ${folder} SOURCES)
    list(APPEND UNIT_FILES ${sources})
  endforeach()
  list(FILTER UNIT_FILES EXCLUDE REGEX "/c_api\\.cpp$") # It joins no unit, and is read as its folder compiles it.
  add_library(lint_${name} OBJECT EXCLUDE_FROM_ALL ${UNIT_FILES})
  target_link_libraries(lint_${name} PRIVATE ${UNIT_FOLDERS})
  target_compile_definitions(lint_${name} PRIVATE PUTLOG_VERSION="${PROJECT_VERSION}")
  set_property(GLOBAL APPEND PROPERTY PUTLOG_LINTED ${UNIT_FOLDERS})
endfunction()

putlog_lint_unit(base FOLDERS support runtime model pb proof encoders reasoning reductions presolver scaffold)
putlog_lint_unit(proving FOLDERS justifiers elaborator checker judging FILES checker/main.cpp)
putlog_lint_unit(searching FOLDERS solver recovery)
putlog_lint_unit(fronts FOLDERS jobs batch cli FILES app/cli/main.cpp)

get_property(folders GLOBAL PROPERTY PUTLOG_FOLDERS)
get_property(linted GLOBAL PROPERTY PUTLOG_LINTED)
list(REMOVE_ITEM folders ${linted})
if(folders)
  message(FATAL_ERROR "cmake/lint.cmake has no unit for ${folders}")
endif()
