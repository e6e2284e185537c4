// An order of a mesh's cells in which no two neighbours lie far apart. The step needs that to stay in the cache, and to
// be shared among threads (solver/face_list.hpp).
#pragma once

#include "mesh/assembly.hpp"

namespace bnlab {

/// Numbers the cells as a front reaches them that starts at one end of the mesh (Cuthill and McKee, 1969).
MeshFaces in_bands(MeshFaces faces, std::size_t cells);

}  // namespace bnlab
