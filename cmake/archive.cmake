# libarchive unpacks bzip2, xz, zstd, zip and tar. Without it, such files are refused with a message
# that says so.
option(LOCKSTEP_WITH_ARCHIVE "Read compressed files and archives, if libarchive is found" ON)
if(LOCKSTEP_WITH_ARCHIVE)
  find_package(LibArchive QUIET)
endif()

function(lockstep_link_archive target)
  if(LOCKSTEP_WITH_ARCHIVE AND LibArchive_FOUND)
    # By its file and not its imported target, so that an installed package need not find it again.
    target_include_directories(${target} SYSTEM PRIVATE ${LibArchive_INCLUDE_DIRS})
    target_link_libraries(${target} PRIVATE ${LibArchive_LIBRARIES})
    target_compile_definitions(${target} PRIVATE LOCKSTEP_HAS_ARCHIVE)
  endif()
endfunction()
