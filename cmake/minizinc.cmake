# The build folder gets the same share/minizinc as an installation, so the program finds it in the same way.
set(minizinc_share ${PROJECT_BINARY_DIR}/share/minizinc)
configure_file(model/minizinc/putlog.msc.in ${minizinc_share}/solvers/putlog.msc @ONLY)
file(CREATE_LINK ${PROJECT_SOURCE_DIR}/model/minizinc/lib ${minizinc_share}/putlog SYMBOLIC)
configure_file(model/minizinc/fzn-putlog bin/fzn-putlog COPYONLY)
file(CREATE_LINK ../putlog ${PROJECT_BINARY_DIR}/bin/putlog SYMBOLIC)

# The translators of other systems' models are in the Python package.
file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/share/putlog)
file(CREATE_LINK ${PROJECT_SOURCE_DIR}/app/python ${PROJECT_BINARY_DIR}/share/putlog/python SYMBOLIC)

include(cmake/install.cmake)
include(cmake/fuzz.cmake)
