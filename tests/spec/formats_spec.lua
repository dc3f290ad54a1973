-- Each reader against files written by hand, and each writer against its format's own terms.

local samples = require "support.samples"
local sd = require "subdiv"
local t = require "support"

local load, refuses, members = samples.load, samples.refuses, samples.members

local TRIANGLE = "v 0 0 0\nv 1 0 0\nv 0 1 0\n"

local function warnings_of(extension, bytes, options)
  return t.warnings(function()
    return load(extension, bytes, options)
  end)
end

describe("OBJ", function()
  it("is read with all that it carries", function()
    local mesh = samples.quietly(sd.load, "tests/files/house.obj")
    assert.same({ { 1, 2, 3, 4 }, { 4, 3, 5 } }, mesh:faces())
    assert.same({ { 1, 2, 3, 4 }, { 4, 3, 1 } }, select(2, mesh:uvs()))
    t.near({ 1.25, 3, -0.5 }, mesh:vertex(5), 0)
    t.near({ 0, 0, 1 }, mesh:normal(5), 0)
    t.near({ 0, 1, 0 }, mesh:color(2), 0)
    assert.same({ creases = { { 1, 2, 0.5 }, { 3, 4, 1.5 } }, corners = { { 5, math.huge } },
      holes = { 2 } }, mesh:tags())
    assert.same({ { 1 }, { 1 }, { 2 } },
      { members(mesh, "painted"), members(mesh, "walls"), members(mesh, "roof") })
    assert.same({ 1, 2 }, members(mesh, "ground", "vertices"))
    local brick, slate = mesh:material "brick red", mesh:material "slate"
    t.near({ 0.75, 0.25, 0.125, 0.75 }, brick.color, 0)
    t.near({ 0.5, 0.5, 0.5, 0.5 }, slate.color, 0)
    assert.same({ 0.5, 0.125, 1 }, { brick.roughness, slate.roughness, slate.metallic })
    assert.equal("tests/files/textures/old brick.png", brick.texture)
  end)

  it("is taken apart into objects, which may share vertices", function()
    local objects, names = sd.load("tests/files/house.obj", { objects = true })
    assert.same({ "walls", "roof", "wire" }, names)
    assert.same({ { 2, 1, 3 } }, objects.roof:faces())
    assert.same({ creases = { { 1, 2, 1.5 } }, corners = { { 3, math.huge } }, holes = { 1 } },
      objects.roof:tags())
    assert.equal(1.5, objects.walls:sharpness(3, 4))
    assert.equal(3, #objects.wire)
    t.near({ 1.25, 3, -0.5 }, objects.wire:vertex(3), 0)
  end)

  it("counts negative indices back from the vertices so far, across chunks", function()
    local blocks = {}
    for i = 1, 20000 do
      blocks[i] = ("v %d 0 0\nv %d 1 0\nv %d 0 1\nf -3 \\\r\n -2 -1\n"):format(i, i, i)
    end
    local text = table.concat(blocks)
    for i, face in ipairs(load("obj", text):faces()) do
      assert(face[1] == 3 * i - 2 and face[3] == 3 * i)
    end
    refuses("obj", text .. "v 1 2 x\n", ":100001:", "'x'")
  end)

  it("takes several edges or corners in a tag", function()
    local mesh =
      load("obj", TRIANGLE .. "f 1 2 3\nt crease 4/2/0 0 1 1 2 3 4\nt corner 2/1/0 0 2 5\n")
    assert.same({ { 1, 2, 3 }, { 2, 3, 4 } }, mesh:tags().creases)
    assert.same({ { 1, 5 }, { 3, 5 } }, mesh:tags().corners)
  end)

  it("numbers rules as OpenSubdiv does", function()
    local function expect(tag, rule, values)
      for i, value in ipairs(values) do
        local line = ("t %s 1/0/0 %d\n"):format(tag, i - 1)
        local mesh = load("obj", TRIANGLE .. "vt 0 0\nf 1/1 2/1 3/1\n" .. line)
        assert.equal(value, mesh:rules()[rule])
        assert.truthy(t.read(select(2, samples.through(mesh, "obj"))):find(line, 1, true))
      end
    end
    expect("interpolateboundary", "boundary", { "none", "edge_and_corner", "edge_only" })
    expect("facevaryinginterpolateboundary", "uv",
      { "none", "corners_only", "corners_plus1", "corners_plus2", "boundaries", "all" })
  end)

  it("is written with tags that count from 0", function()
    local mesh = load("obj", TRIANGLE .. "f 1 2 3\n"):crease({ { 2, 3 } }, math.huge)
    local _, path = samples.through(mesh:rules { boundary = "fixed" }, "obj")
    assert.equal(TRIANGLE .. "f 1 2 3\nt interpolateboundary 1/0/0 1\nt fixedboundary 0/0/0\n"
      .. "t crease 2/1/0 1 2 10\n", (t.read(path):gsub("^#.-\n", "")))
  end)

  it("bears with exporters", function()
    local mesh =
      load("obj", "# C:\\models\\\n  v 0 0 0 255 0 51 # red\nV 1 0 0 0 0 0\nv 0 1 0 1.0\n"
      .. "vn nan -1.#IND00 0\nvn 0 0 1\ng all\nf 1//1 2//2 3//#end\n")
    t.near({ 1, 0, 0.2 }, mesh:color(1))
    t.near({ 0, 0, 1 }, mesh:normal(3))
    assert.same({ "all_" }, mesh:groups())
  end)

  it("reads names in a legacy code page, and says when it guesses", function()
    local text = TRIANGLE .. "g \xe4\xee\xec\nf 1 2 3\n"
    local warnings, mesh = warnings_of("obj", text)
    assert.matches(":4:.*Windows%-1252", warnings)
    assert.same({ "äîì" }, mesh:groups())
    warnings, mesh = warnings_of("obj", text, { encoding = "CP1251" })
    assert.same({ "", { "дом" } }, { warnings, (mesh:groups()) })
  end)

  it("names what it passes over", function()
    local warnings = warnings_of("obj",
      TRIANGLE .. "mtllib gone.mtl\ncall script.sh\nt vertexedit 1/0/0 1\nf 1/1 2/2 3/3")
    for _, fragment in ipairs { ":4:.*gone.mtl", ":5:.*'call'", ":6:.*'vertexedit'", ":7:.*UVs" } do
      assert.matches(fragment, warnings)
    end
  end)

  it("loads with a warning when its material library is damaged", function()
    for _, line in ipairs { "Kd\u{a0}1 0 0", "Kd 0,5 0 0", "\0Kd 1 0 0" } do
      local path = t.write(t.folder() .. "/a.mtl", "newmtl red\n" .. line)
      assert.matches("a.mtl:2:", (warnings_of("obj", "mtllib " .. path .. "\n" .. TRIANGLE)))
    end
  end)

  it("is refused with the line and the cause", function()
    for line, cause in pairs {
      ["v 0,5 1 2"] = "comma",
      ["v 1 2"] = "expected a number",
      ["v 1 2 nan"] = "finite",
      ["v 1 2 -1.#IND"] = "finite",
      ["v 1 2 1e99"] = "finite",
      ["v\u{a0}1 2 3"] = "outside ASCII",
      ["v1 2 3"] = "statement",
      ["f 1 2"] = "three corners",
      ["f 1 2 4"] = "index 4 is out of range",
      ["f 0 1 2"] = "index 0",
      ["f 1 2 -4"] = "index -4",
      ["f 1 2 4294967299"] = "out of range",
      ["f 1 2 3.5"] = "'3.5'",
      ["l 1 9"] = "index 9",
      ["t crease 2/1/0 0 3 1"] = "out of range",
      ["t crease 2/1/0 0 0 1"] = "no edge",
      ["t hole 2000000000/0/0 0"] = "claims more",
      ["t interpolateboundary 1/0/0 7"] = "0 to 2",
      ["\0binary"] = "binary data",
    } do
      refuses("obj", TRIANGLE .. "f 1 2 3\r\n" .. line .. "\n", ":5:", cause)
    end
    refuses("obj", "<html>\n", ":1:", "OBJ")
  end)
end)

describe("PLY", function()
  it("is read with colours, channels and the UVs of faces", function()
    local mesh = sd.load "tests/files/pyramid.ply"
    assert.same({ { 1, 2, 3, 4 }, { 2, 1, 5 } }, mesh:faces())
    t.near({ 0.2, 0.2, 0.2 }, mesh:color(4))
    assert.equal(4.5, mesh:channel("quality", 5))
    local _, face_uvs = mesh:uvs()
    assert.equal(face_uvs[1][2], face_uvs[2][1])
    t.near({ 0.25, 0 }, mesh:uv(2, 2), 0)
  end)

  it("is read in either byte order, whatever ends the header's lines", function()
    local x = string.unpack("<d", "\n\r\n\0\0\0\xf0\x3f")
    for order, mark in pairs { little = "<", big = ">" } do
      for _, line_end in ipairs { "\n", "\r\n", "\r" } do
        local header = table.concat({
          "ply", "format binary_" .. order .. "_endian 1.0", "element vertex 3",
          "property double x",
          "property float y", "property short z", "element face 1",
          "property list ushort uint vertex_indices", "end_header", "",
        }, line_end)
        local mesh = load("ply",
          header .. (mark .. "dfh dfh dfh HIII"):pack(x, 0.5, -3, 2, 0, 0, 0, 2, 0, 3, 2, 0, 1))
        t.near({ x, 0.5, -3 }, mesh:vertex(1), 0)
        assert.same({ { 3, 1, 2 } }, mesh:faces())
      end
    end
  end)

  local HEADER = "ply\nformat ascii 1.0\nelement vertex %d\nproperty float x\nproperty float y\n"
    .. "property float z\nelement %s 1\nproperty list int int vertex_indices\nend_header\n"
  local SQUARE = "0 0 0\n1 0 0\n0 1 0\n1 1 0\n"

  it("is read as strips", function()
    local mesh = load("ply", HEADER:format(4, "tristrips") .. SQUARE .. "5 0 1 2 3 -1\n")
    assert.same({ { 1, 2, 3 }, { 3, 2, 4 } }, mesh:faces())
  end)

  it("names what it passes over", function()
    assert.matches("edge vertex_indices",
      (warnings_of("ply", HEADER:format(4, "edge") .. SQUARE .. "2 0 1\n")))
  end)

  it("is refused with the line and the cause", function()
    refuses("ply", HEADER:format(2000000000, "face") .. SQUARE, ":3:", "claims")
    refuses("ply", HEADER:format(2000000000, "face"):sub(1, -2) .. " \26\26", ":3:", "claims")
    refuses("ply", HEADER:format(4, "face") .. SQUARE .. "3 0 1 4\n", ":14:", "index 4")
    refuses("ply", HEADER:format(4, "face") .. SQUARE .. "2000000000 0 1 2\n", ":14:", "length")
    refuses("ply", HEADER:format(4, "face") .. "0,5 0 0\n" .. SQUARE, ":10:", "comma")
    refuses("ply", HEADER:format(4, "face") .. "0 0 0 0\n" .. SQUARE, ":10:", "no more values")
    refuses("ply", HEADER:format(4, "face"):gsub(" float z", "\u{a0}float z"), ":6:", "ASCII")
  end)

  it("keeps a mesh with seams closed, and faces of any size", function()
    local cube = sd.cube():paint { 0.2, 0.4, 1, 0.6 }
    for _, binary in ipairs { true, false } do
      local back = samples.through(cube, "ply", { binary = binary })
      samples.same_geometry(cube, back)
      assert.equal(14, #back:uvs())
      t.near(cube:uv(5, 3), back:uv(5, 3), 0)
      t.near({ 0.2, 0.4, 1, 0.6 }, back:face_color(6))
    end
    local disc = { vertices = {}, faces = { {} } }
    for i = 1, 300 do
      disc.vertices[i], disc.faces[1][i] = { math.cos(i / 48), math.sin(i / 48) }, i
    end
    samples.same_geometry(sd.mesh(disc), (samples.through(sd.mesh(disc), "ply")))
  end)

  it("splits vertices where normals are split, as OFF does", function()
    for _, extension in ipairs { "ply", "off" } do
      local back = samples.through(t.cube(), extension, { split_angle = 30 })
      assert.equal(24, (back:counts()))
      for face, corners in ipairs(back:faces()) do
        t.near(t.cube():face_normal(face), back:normal(corners[2]))
      end
    end
  end)
end)

describe("STL", function()
  it("is welded, with its solids as groups", function()
    local mesh = sd.load "tests/files/two_solids.stl"
    assert.same({ { 1, 2, 3 }, { 2, 4, 3 } }, mesh:faces())
    t.near(1.5, mesh:area())
    assert.same({ { 1 }, { 2 } }, { members(mesh, "left part"), members(mesh, "right") })
  end)

  it("may have NULs after the name of its solid", function()
    local text = t.read("tests/files/two_solids.stl"):gsub("\n", "\0\0\n", 1)
    assert.same({ 1 }, members(load("stl", text), "left part"))
  end)

  local FACET = ("<ffffffffffffH"):pack(0, 0, 1, 0, 0, 0, 2, 0, 0, 0, 3, 0, 0)
  local function binary(count)
    return ("%-80s"):format "solid made by a careless program" .. ("<I4"):pack(count) .. FACET
  end

  it("is binary if its size says so, whatever its title", function()
    t.near(3, load("stl", binary(1)):area())
    assert.matches("7 bytes after", (warnings_of("stl", binary(1) .. "padding")))
    refuses("stl", binary(4000000000), "claims 4000000000 triangles")
  end)

  it("is written with facets that face outward", function()
    local bytes = t.read(select(2, samples.through(t.cube(), "stl")))
    assert.same({ 84 + 50 * 12, 12 }, { #bytes, (("<I4"):unpack(bytes, 81)) })
    assert.is_nil(bytes:find "^solid")
    for at = 85, #bytes, 50 do
      local normal, point = { ("<fff"):unpack(bytes, at) }, { ("<fff"):unpack(bytes, at + 12) }
      assert.equal(1, normal[1] * point[1] + normal[2] * point[2] + normal[3] * point[3])
    end
  end)
end)

describe("OFF", function()
  it("is read with normals and colours on either scale", function()
    local mesh = sd.load "tests/files/pyramid.off"
    t.near({ 0, -1, 0 }, mesh:normal(1), 0)
    t.near({ 1, 1, 1, 0.2 }, mesh:color(5))
    t.near({ 0.5, 0.25, 1, 1 }, mesh:face_color(2), 0)
    local back = samples.through(mesh, "off")
    assert.same({ mesh:color(5), mesh:face_color(2) }, { back:color(5), back:face_color(2) })
  end)

  it("is read whatever its header", function()
    for _, header in ipairs { "OFF 3 1 3\n", "OFF3 1 0\n", "3 1\n", "nOFF\n3\n3 1 0\n" } do
      t.near(3, load("off", header .. "0 0 0\n2 0 0\n0 3 0\n3 0 1 2"):area())
    end
    local mesh = load("off", "ST4OFF\n3 1 0\n0 0 0 1 0 0\n4 0 0 2 1 0\n0 3 0 1 0 0.5\n3 0 1 2\n")
    t.near(3, mesh:area())
    t.near({ 0, 0.5 }, mesh:uv(1, 3), 0)
  end)

  it("is refused with the line and the cause", function()
    refuses("off", "OFF\n2000000000 1 0\n0 0 0\n", ":2:", "claims")
    refuses("off", "OFF\n3 1 0\n0 0 0\n2 0 0\n0 3 0\n3 0 1 3\n", ":6:", "index 3")
    refuses("off", "OFF BINARY\n\0\0\0\3\0\0\0\1", "binary OFF")
  end)
end)

describe("USD", function()
  it("is read with transforms, tags, primvars and materials", function()
    local objects = sd.load("tests/files/scene.usda", { objects = true })
    local strip, sail = objects.Strip, objects.Sail
    t.near({ 9, 2, 0.5 }, strip:vertex(6), 0)
    assert.same({
      creases = { { 1, 2, 0.5 }, { 2, 3, 0.5 }, { 2, 5, math.huge } }, corners = { { 6, 2 } },
      holes = { 2 },
    }, strip:tags())
    assert.equal("edge_only", strip:rules().boundary)
    assert.equal(7, #strip:uvs())
    t.near({ 0.75, 1 }, strip:uv(2, 4), 0)
    t.near({ 1, 0, 0.5, 1 }, strip:face_color(2))
    assert.equal(0.75, strip:material("Steel").metallic)
    assert.same({ 1 }, members(strip, "left"))
    assert.equal("loop", sail:scheme())
    t.near({ 2, 0, 5 }, sail:vertex(2), 0)
    t.near({ 0, 0, 1 }, sail:face_normal(1))
    t.near({ 0, 0, 1 }, sail:normal(1))
  end)

  local function layer(body)
    return '#usda 1.0\ndef Mesh "m" {\nint[] faceVertexCounts = [3]\n'
      .. 'int[] faceVertexIndices = [0, 1, 2]\n'
      .. "point3f[] points = [(1, 2, 3), (2, 2, 3), (1, 3, 3)]\n" .. body .. "\n}\n"
  end

  it("applies each kind of transform", function()
    local function moved(declaration, order)
      order = order or ("%q"):format(declaration:match "xformOp:%w+")
      return load("usda",
        layer(declaration .. "\nuniform token[] xformOpOrder = [" .. order .. "]"))
    end
    t.near({ 2, -3, -1 }, moved("float3 xformOp:rotateXYZ = (90, 90, 0)"):vertex(1))
    t.near({ 3, 1, 2 }, moved("float3 xformOp:rotateZYX = (90, 90, 0)"):vertex(1))
    t.near({ 3, 1, 2 }, moved("quatf xformOp:orient = (0.5, 0.5, 0.5, 0.5)"):vertex(1))
    t.near({ 1, 6, 3 }, moved("float xformOp:scaleY = 3"):vertex(1))
    t.near({ 0, 0, -1 }, moved("float3 xformOp:scale = (1, 1, -1)"):face_normal(1))
    t.near({ 1, 3, 5 },
      moved("float3 xformOp:translate:pivot = (1, 1, 1)\nfloat3 xformOp:scale = (2, 2, 2)",
      '"xformOp:translate:pivot", "xformOp:scale", "!invert!xformOp:translate:pivot"'):vertex(1))
  end)

  it("takes a sharpness for each edge of a chain", function()
    local mesh = load("usda", layer [[
      int[] creaseIndices = [0, 1, 2]
      int[] creaseLengths = [3]
      float[] creaseSharpnesses = [1, inf] ]])
    assert.same({ { 1, 2, 1 }, { 2, 3, math.huge } }, mesh:tags().creases)
  end)

  it("names the features that it does not read", function()
    local warnings, mesh = warnings_of("usda", layer [[
      def "far" (prepend references = @other.usda@</Far> (offset = 1)) {}
      def Sphere "ball" {}
      over "lamp" {}
      variantSet "look" = { "a" { def Mesh "b" {} } }
      double3 xformOp:translate.timeSamples = { 1: (5, 0, 0), 2: (9, 0, 0), }
      uniform token[] xformOpOrder = ["xformOp:translate"] ]])
    for _, fragment in ipairs {
      "references %(line 6%)", "Sphere", "over", "variantSet", "timeSamples",
    } do
      assert.matches(fragment, warnings)
    end
    t.near({ 6, 2, 3 }, mesh:vertex(1), 0)
    refuses("usda", "#usda 1.0\n(subLayers = [@a.usda@])\n", "no mesh", "subLayers")
    refuses("usd", "PXR-USDC\0\7", "crate")
  end)

  it("is refused with the line and the cause", function()
    for body, cause in pairs {
      ["int[] holeIndices = [1]"] = "out of range",
      ["int[] faceVertexIndices = [0, 1]"] = "needs 3",
      ["point3f[] points = [(0,5, 1, 2)]"] = "comma",
      ['token interpolateBoundary = "always"'] = "'always'",
      ['token[] xformOpOrder = ["xformOp:gone"]'] = "xformOp:gone",
      ['string s = "open'] = "never closed",
      [('def "a" {'):rep(5000)] = "nested",
    } do
      refuses("usda", layer(body), ":6:", cause)
    end
  end)

  it("tells readers not to subdivide a finished surface, and goes on doing so", function()
    local back, path = samples.through(t.cube():subdivide "catmull_clark", "usda")
    assert.matches('subdivisionScheme = "none"', t.read(path))
    assert.equal("bilinear", back:scheme())
  end)

  it("keeps colours of both vertices and faces", function()
    local back = samples.through(samples.dressed():paint({ 3 }, { 0.1, 0.2, 0.3, 0.4 }), "usda")
    t.near({ 0.1, 0.2, 0.3, 0.4 }, back:face_color(3))
    t.near({ 0.5, 0.25, 1 }, back:color(4))
  end)
end)

describe("glTF", function()
  -- Returns the JSON, and a function from an accessor to its tuples.
  local function saved(value, options)
    local path = t.folder() .. "/a.glb"
    sd.save(value, path, options)
    local bytes = t.read(path)
    local magic, version, length, json_length = ("<c4I4I4I4"):unpack(bytes)
    assert.same({ "glTF", 2, #bytes, 0 }, { magic, version, length, json_length % 4 })
    local json = assert(require("dkjson").decode(bytes:sub(21, 20 + json_length)))
    return json, function(index)
      local accessor, tuples = json.accessors[index + 1], {}
      local width = tonumber(accessor.type:match "%d")
      local format, at = width and "<" .. ("f"):rep(width) or "<I4", 29 + json_length
      at = at + json.bufferViews[accessor.bufferView + 1].byteOffset
      for i = 1, accessor.count do
        tuples[i] = { format:unpack(bytes, at) }
        at = table.remove(tuples[i])
      end
      return tuples
    end
  end

  it("does not dim a material where only other faces are painted", function()
    local json, read = saved(t.cube():material({ color = "gold" }):paint({ 1 }, "#ff0000"))
    local greens = { [0] = 0, 0 }
    for _, color in ipairs(read(json.meshes[1].primitives[1].attributes.COLOR_0)) do
      assert.equal(1, color[1])
      greens[color[2]] = greens[color[2]] + 1
    end
    assert.same({ [0] = 4, 20 }, greens)
  end)

  it("has normals split at creases, and only there", function()
    local json, read = saved(t.cube():crease("all", 10):subdivide "catmull_clark")
    local primitive = json.meshes[1].primitives[1]
    local points, normals = read(primitive.attributes.POSITION), read(primitive.attributes.NORMAL)
    local indices, area = read(primitive.indices), 0
    assert.equal(6 * 9, #points)
    for i = 1, #indices, 3 do
      local a, b, c = indices[i][1] + 1, indices[i + 1][1] + 1, indices[i + 2][1] + 1
      local across = (sd.vec(points[b]) - points[a]):cross(sd.vec(points[c]) - points[a])
      t.near(across:unit(), normals[b])
      area = area + across:length() / 2
    end
    t.near(24, area)
  end)

  it("has linear colours, UVs from the top and a material a group", function()
    local mesh = load("obj", TRIANGLE .. "v 1 1 0\nvt 0.5 0.25\nf 1/1 2/1 3/1\nf 3/1 2/1 4/1")
      :paint({ 2 }, { 0.5, 0, 1 }):group("plain", { 1 }):group(samples.HOSTILE_NAME, { 2 })
      :material(samples.HOSTILE_NAME, { color = { 0.5, 1, 0, 0.5 }, roughness = 0.25 })
    local json, read = saved { ["my \1 mesh"] = mesh }
    local primitive = json.meshes[1].primitives[2]
    local material = json.materials[primitive.material + 1]
    assert.same({ "my \1 mesh", "plain", samples.HOSTILE_NAME, "BLEND" },
      { json.nodes[1].name, json.materials[1].name, material.name, material.alphaMode })
    t.near({ 0.214041, 1, 0, 0.5 }, material.pbrMetallicRoughness.baseColorFactor, 1e-6)
    for _, index in ipairs(read(primitive.indices)) do
      t.near({ 0.214041, 0, 1, 1 }, read(primitive.attributes.COLOR_0)[index[1] + 1], 1e-6)
      t.near({ 0.5, 0.75 }, read(primitive.attributes.TEXCOORD_0)[index[1] + 1], 0)
    end
  end)
end)

describe("what a file means but a mesh cannot", function()
  it("is named: USD's upward axis, and prims that a viewer hides", function()
    local _, path = samples.through(t.cube(), "usda")
    local text = t.read(path):gsub('upAxis = "Y"', 'upAxis = "Z"')
      :gsub("int%[%] faceVertexC", 'token visibility = "invisible"\ntoken purpose = "guide"\n%0')
    local warnings, mesh = t.warnings(function()
      return load("usda", text)
    end)
    for _, fragment in ipairs { "Z is up", "visibility invisible", "purpose guide" } do
      assert.matches(fragment, warnings)
    end
    samples.same_geometry(t.cube(), mesh)
  end)

  it("is looked for beside the file: a texture on a Windows drive", function()
    local folder = t.folder()
    t.write(folder .. "/a.mtl", "newmtl m\nmap_Kd C:\\Users\\me\\my wood.png\n")
    t.write(folder .. "/a.obj", "mtllib a.mtl\nv 0 0 0\nv 1 0 0\nv 0 1 0\nusemtl m\nf 1 2 3\n")
    assert.equal(folder .. "/my wood.png", sd.load(folder .. "/a.obj"):material("m").texture)
  end)
end)

describe("saving a surface", function()
  it("tessellates a limit surface", function()
    local surface, path = t.cube():surface(), t.folder() .. "/ball.ply"
    assert.equal(surface, surface:save(path))
    samples.same_geometry(surface:tessellate(), sd.load(path))
  end)

  it("refuses the scheme that only a cage has", function()
    t.fails(function()
      samples.through(t.cube():subdivide "catmull_clark", "obj", { scheme = "loop" })
    end, "option 'scheme' is for a cage")
  end)
end)
