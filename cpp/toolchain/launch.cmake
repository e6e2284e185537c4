# Links the command line, with MPI and METIS or without. Only the files of cpp/launch differ between the two.

set(BNLAB_BUILT "" CACHE PATH "A build folder of these same sources, whose libraries spare compiling them again")
if(BNLAB_BUILT)
  target_link_libraries(bnlab_cli PRIVATE "${BNLAB_BUILT}/libbnlab_commands.a" "${BNLAB_BUILT}/libbnlab.a" Threads::Threads)
else()
  target_link_libraries(bnlab_cli PRIVATE bnlab_commands)
endif()
target_link_libraries(bnlab_cli PRIVATE bnlab_private)

if(NOT BNLAB_MPI)
  target_sources(bnlab_cli PRIVATE cpp/launch/alone.cpp)
  return()
endif()

set(MPI_CXX_SKIP_MPICXX ON)
find_package(MPI 3 REQUIRED COMPONENTS CXX)
find_path(METIS_INCLUDE_DIR metis.h)
find_library(METIS_LIBRARY metis)
if(NOT METIS_INCLUDE_DIR OR NOT METIS_LIBRARY)
  message(FATAL_ERROR "BNLAB_MPI needs METIS 5. Install it (libmetis-dev, or metis from conda-forge), or add its folder "
                      "to CMAKE_PREFIX_PATH.")
endif()
# Some builds of METIS keep this part in a library of its own.
find_library(GKLIB_LIBRARY GKlib)
target_sources(bnlab_cli PRIVATE cpp/launch/mpi.cpp cpp/launch/metis.cpp)
target_include_directories(bnlab_cli SYSTEM PRIVATE "${METIS_INCLUDE_DIR}")
target_link_libraries(bnlab_cli PRIVATE MPI::MPI_CXX "${METIS_LIBRARY}" $<$<BOOL:${GKLIB_LIBRARY}>:${GKLIB_LIBRARY}>)
set_target_properties(bnlab_cli PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON)
