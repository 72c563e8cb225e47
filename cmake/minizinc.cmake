# The build folder gets the same share/minizinc as an installation, so the program finds it in the same way.
set(minizinc_share ${PROJECT_BINARY_DIR}/share/minizinc)
configure_file(model/minizinc/putlog.msc.in ${minizinc_share}/solvers/putlog.msc @ONLY)
file(CREATE_LINK ${PROJECT_SOURCE_DIR}/model/minizinc/lib ${minizinc_share}/putlog SYMBOLIC)
configure_file(model/minizinc/fzn-putlog bin/fzn-putlog COPYONLY)
file(CREATE_LINK ../putlog ${PROJECT_BINARY_DIR}/bin/putlog SYMBOLIC)

include(cmake/install.cmake)
include(cmake/fuzz.cmake)
