# The component `runtime`, and a Debian package of all components. The program and MiniZinc's configuration find each
# other by relative paths, so bin/ and share/minizinc/ are fixed, and the prefix is free.
include(GNUInstallDirs)

add_custom_command(TARGET putlog POST_BUILD VERBATIM
                   COMMAND ${PROJECT_SOURCE_DIR}/cmake/packaging/man-page $<TARGET_FILE:putlog> ${PROJECT_BINARY_DIR}/putlog.1)

set(CMAKE_INSTALL_DEFAULT_COMPONENT_NAME runtime)
install(TARGETS putlog putlog-check DESTINATION bin)
install(PROGRAMS model/minizinc/fzn-putlog DESTINATION bin)
# `scripts/setup --verified` builds it, once for every build folder.
set(verified_checker ${PROJECT_SOURCE_DIR}/build/putlog-verified)
install(PROGRAMS ${verified_checker} DESTINATION bin OPTIONAL)
if(EXISTS ${verified_checker} AND NOT EXISTS ${PROJECT_BINARY_DIR}/putlog-verified)
  file(CREATE_LINK ${verified_checker} ${PROJECT_BINARY_DIR}/putlog-verified SYMBOLIC)
endif()
# So it does VeriPB, which stays off PATH so that it replaces nobody's.
file(REAL_PATH ${PROJECT_SOURCE_DIR}/build/veripb own_veripb)
install(PROGRAMS ${own_veripb} DESTINATION libexec/putlog OPTIONAL)
install(DIRECTORY app/python/ DESTINATION share/putlog/python PATTERN __pycache__ EXCLUDE)
install(FILES ${minizinc_share}/solvers/putlog.msc DESTINATION share/minizinc/solvers)
install(DIRECTORY model/minizinc/lib/ DESTINATION share/minizinc/putlog)
install(FILES ${PROJECT_BINARY_DIR}/putlog.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
file(WRITE ${PROJECT_BINARY_DIR}/putlog-check.1 ".so man1/putlog.1\n")
install(FILES ${PROJECT_BINARY_DIR}/putlog-check.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES cmake/packaging/completion.bash DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions RENAME putlog)
install(FILES README.md LICENSE TYPE DOC)
install(DIRECTORY docs TYPE DOC PATTERN examples EXCLUDE)
add_custom_command(TARGET putlog POST_BUILD VERBATIM
                   COMMAND ${PROJECT_SOURCE_DIR}/cmake/packaging/licences ${PROJECT_BINARY_DIR}/licences)
install(DIRECTORY ${PROJECT_BINARY_DIR}/licences TYPE DOC)

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The putlog project" CACHE STRING "The maintainer that the package names")
set(CPACK_PACKAGE_DESCRIPTION "A solver writes a compact scaffold, and putlog expands it into a proof for VeriPB.")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON) # This also has ldconfig run for the C API.
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "minizinc (>= 2.6)")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "python3, zstd")
include(CPack)
