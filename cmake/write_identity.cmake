# A script. Writes OUTPUT, the definition of build_identity(), from VERSION and from the files below
# ROOT that SOURCES names. Paths count relative to ROOT, so that equal checkouts agree anywhere.
set(listing "")
foreach(source IN LISTS SOURCES)
  file(SHA256 ${ROOT}/${source} hash)
  string(APPEND listing "${hash} ${source}\n")
endforeach()
string(SHA256 hash "${listing}")
string(SUBSTRING ${hash} 0 12 hash)

file(WRITE ${OUTPUT} "#include \"lockstep/cli/identity.hpp\"

const char* lockstep::detail::build_identity() { return \"${VERSION}+${hash}\"; }
")
