std = "lua54"
max_line_length = 100
self = false
exclude_files = { "build", "out", "**/node_modules" }
files["tests"] = { std = "+busted" }
