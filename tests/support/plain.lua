-- A mesh as the plain tables that peers take, read through the public interface.

return function(mesh)
  local plain = mesh:tags()
  plain.vertices, plain.faces, plain.rules = mesh:vertices(), mesh:faces(), mesh:rules()
  plain.uvs, plain.face_uvs = mesh:uvs()
  plain.edges = select(2, mesh:counts())
  return plain
end
