# `cpack` in the build directory makes the .deb. It needs scripts/packages-deb.txt.
set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The Lockstep developers")
set(CPACK_PACKAGE_DESCRIPTION
    "The lockstep command, and the C++ libraries for writing node programs of one's own.")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)

# The command needs its shared libraries and mpirun. Only library users need the rest.
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_DEPENDS openmpi-bin)
file(STRINGS scripts/packages.txt build_packages REGEX "^[^#]")
file(STRINGS scripts/packages-optional.txt optional_packages REGEX "^[^#]")
list(APPEND build_packages ${optional_packages})
list(REMOVE_ITEM build_packages ${CPACK_DEBIAN_PACKAGE_DEPENDS})
list(JOIN build_packages ", " CPACK_DEBIAN_PACKAGE_RECOMMENDS)

include(CPack)
