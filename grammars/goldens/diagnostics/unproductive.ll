s = "a" | nest;
nest = "(" nest ")";
