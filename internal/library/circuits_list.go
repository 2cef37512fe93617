package library

// realCircuit is one of the files in the repository of real circuits.
type realCircuit struct{ name, id, sha256 string }

// drawnBackwards holds the circuits whose files go against the direction in which they are raced.
var drawnBackwards = map[string]bool{"fr-1969": true, "sg-2008": true}

// realCircuits has each circuit under the name that people call it by. Two of the names start with "Modern", so
// that the start of a name, such as "silver", still means the game's own track.
var realCircuits = []realCircuit{
	{"Albert Park", "au-1953", "a686ec41ebbc1ca6f9c8e24c2c4bd0a2e1743d0cff730aaa26479059abd99ee5"},
	{"Bahrain", "bh-2002", "6bac0f8f1f870faedb0cda06f04f6de3e98445d5b27f32c351bdddae105c3864"},
	{"Baku", "az-2016", "778230a47bee57c5eebb9d5b48143eadceff92603fd6035551e57f165862fd4b"},
	{"Barcelona-Catalunya", "es-1991", "739784fa7fe51e38040b7a30a21fe5288564f8901a87fbb27c8cc22462a05c29"},
	{"Buenos Aires", "ar-1952", "0ea5125724d9046909dc54b68cd809ee1d89982dd8d254667999739f112026f2"},
	{"Circuit of the Americas", "us-2012", "199621d61cf0b50429fc9fcf1a8dabf016df453e33bf64299a651e1acad7e158"},
	{"Estoril", "pt-1972", "60a3fe767e14b6445f8b56debb77a8b4ac9b3e43eeac80830051666623245d3c"},
	{"Hockenheimring", "de-1932", "eec749353007a6d52a63d5b21f77a1adcddb063e4eedb15d788d08d8cfa64d12"},
	{"Hungaroring", "hu-1986", "f822ff317874776d37d15970723f6007b463ab04c25ef5ce8ecb651c5478ee0d"},
	{"Imola", "it-1953", "e5bf4c5ce53088c1bfab0b144f34e50702ba62d15163e9bdf3fc6f4bd4cb9895"},
	{"Indianapolis", "us-1909", "5fe8ff88b313f6d91c55c0c85db72b6f758c4d2992fffd7ad4df9170720d2471"},
	{"Interlagos", "br-1940", "e650e59b876af7c455ec3222e0801b5aab008ed858c71bf6bc84e7af6d6f2bba"},
	{"Istanbul Park", "tr-2005", "a1d1fb676a3bc24ae0ba16491459ffec0285027338ce71699a229f3cc9be9706"},
	{"Jacarepaguá", "br-1977", "5c17a9b78acd3d7a1d983a6f6d03897840fe25801964d3d00bf21a6614b13d6b"},
	{"Jeddah", "sa-2021", "4500c0f47b9329cc9359d75a397b39c00e4646a318d5c54edbf30d28d59b5df5"},
	{"Kyalami", "za-1961", "8501d879d9063a1838ee02fe9bbb05970e938d6204382ed6f76c52537322f24e"},
	{"Las Vegas", "us-2023", "bebd86828c5016ede9d6b1133f3f8fbb8301e357018bb551d2514a621803d29d"},
	{"Losail", "qa-2004", "961a8c50ce500ed83446ce32e5947ce594706a7d8d7ae4fcffc60b78a38f822b"},
	{"Madring", "es-2026", "b362021622d76cd4600dd8d1e825224689ee7d9a98b0d07e39726b65c3b4def1"},
	{"Magny-Cours", "fr-1960", "77923bfaf4291c4c9ca8ee9f370ada682e3df2ba6f91c914f16e7bdd28064272"},
	{"Marina Bay", "sg-2008", "aa9584b50acffaabed7a06b5c0baa37fab38f0c70ad3c5ebba27706f3371bf9c"},
	{"Mexico City", "mx-1962", "c552fb24debdb6f8381b70da1eec02c6595d870a4abf9f87b582dbd3bac2eb06"},
	{"Miami", "us-2022", "6081f7e67221df77a20e3c9e1ed226b008ec06c1ce7501fc10bcaf9e3a11d0c7"},
	{"Modern Nürburgring", "de-1927", "3d205c6a69ea4ddd8cdcfdac442a73057c742a13279eed96e339493347646db7"},
	{"Modern Silverstone", "gb-1948", "1e526462a785f15acb6bf9af2fefa7a1b4521e665bfbe663d58539516ba9ea68"},
	{"Monaco", "mc-1929", "daf184fc7d0948cadd10ce9428ba87b5462d9df6e33daec7b6f9aad235dc879e"},
	{"Montreal", "ca-1978", "8ae58f4f6c32dc1b5f0df475bc3f6ef6441c63838e3ead4fd38299e2dc6cb5e6"},
	{"Monza", "it-1922", "8b0758ef5a52bb9360c7673d45e0fbea6f29f7349486c5acbb2fe9aa340cb495"},
	{"Mugello", "it-1914", "c750dcd18776beea90b369db63b8eeaf7a9f154b341c9329bd2a02c925f92854"},
	{"Paul Ricard", "fr-1969", "79f29c2b61eb6665972cc4c38c4cf176b9a6876b3fb77e8e57f5407adbf70264"},
	{"Portimão", "pt-2008", "01e1a31d5b5a97842ef633c1cc808719138b554841d9d6f0b512b363ec7b1c5e"},
	{"Red Bull Ring", "at-1969", "6d84ffac3a212aed8bedd6513535b1cffb1ff2586e055f4921b7f8cd4c334ec3"},
	{"Sepang", "my-1999", "79b46ccbc5f668f042f8b82f9cf4450a85a3c711c5e52e3b0a031ea5a64a4fef"},
	{"Shanghai", "cn-2004", "5cbf74478ccf3422dcc8085adde5582d9a393b572b5a038ecb5c9d80d0f8baa7"},
	{"Sochi", "ru-2014", "f923e589325e3640ea7b8844d78fbaf2fb67f6a96f6ca5c059bc0f2492b2a54e"},
	{"Spa-Francorchamps", "be-1925", "b867de9cc8364cc9b545a044377a56a697b8db77823c849c1a1c03760a943381"},
	{"Suzuka", "jp-1962", "14419e615c3805ac74547de107ddb46872be0697bf279e2254130d495f086eee"},
	{"Watkins Glen", "us-1956", "5423f456abe4886541143349837de65937b6240ceeb97334b5d4fa75ff90deff"},
	{"Yas Marina", "ae-2009", "91ea23fc8bdcdbc1e23b007f99910c84fc0ff595663b3bf5c9954f54f882caa3"},
	{"Zandvoort", "nl-1948", "4f639dad939d1fd87514695a91f3d0926feb0a72ec90af557a3b1209023c0215"},
}
