package main

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io/fs"
	"strings"
	"text/template"
)

// A .vsix file is a zip file with the extension in a folder, and two XML files that describe it. Packing
// it here spares a release the need for Node.js. "make distcheck" compares the result with vsce's.

// extensionFiles pairs each file's name in the extension with its path in the repository.
var extensionFiles = []struct{ name, source string }{
	{"package.json", "editors/vscode/package.json"},
	{"extension.js", "editors/vscode/extension.js"},
	{"readme.md", "editors/vscode/README.md"},
	{"LICENSE.txt", "LICENSE"},
}

// extensionManifest is the part of package.json that the XML repeats.
type extensionManifest struct {
	Name, DisplayName, Description, Version, Publisher string
	Categories, ExtensionKind                          []string
	Engines                                            struct{ VSCode string }
}

const contentTypes = `<?xml version="1.0" encoding="utf-8"?>
<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types">
  <Default Extension=".js" ContentType="application/javascript"/>
  <Default Extension=".json" ContentType="application/json"/>
  <Default Extension=".md" ContentType="text/markdown"/>
  <Default Extension=".txt" ContentType="text/plain"/>
  <Default Extension=".vsixmanifest" ContentType="text/xml"/>
</Types>
`

var vsixManifest = template.Must(template.New("").Funcs(template.FuncMap{"join": strings.Join}).Parse(
	`<?xml version="1.0" encoding="utf-8"?>
<PackageManifest Version="2.0.0" xmlns="http://schemas.microsoft.com/developer/vsx-schema/2011">
  <Metadata>
    <Identity Language="en-US" Id="{{html .Name}}" Version="{{html .Version}}" Publisher="{{html .Publisher}}"/>
    <DisplayName>{{html .DisplayName}}</DisplayName>
    <Description xml:space="preserve">{{html .Description}}</Description>
    <Categories>{{join .Categories "," | html}}</Categories>
    <GalleryFlags>Public</GalleryFlags>
    <Properties>
      <Property Id="Microsoft.VisualStudio.Code.Engine" Value="{{html .Engines.VSCode}}"/>
      <Property Id="Microsoft.VisualStudio.Code.ExtensionKind" Value="{{join .ExtensionKind "," | html}}"/>
      <Property Id="Microsoft.VisualStudio.Code.ExecutesCode" Value="true"/>
    </Properties>
    <License>extension/LICENSE.txt</License>
  </Metadata>
  <Installation>
    <InstallationTarget Id="Microsoft.VisualStudio.Code"/>
  </Installation>
  <Dependencies/>
  <Assets>
    <Asset Type="Microsoft.VisualStudio.Code.Manifest" Path="extension/package.json" Addressable="true"/>
    <Asset Type="Microsoft.VisualStudio.Services.Content.Details" Path="extension/readme.md" Addressable="true"/>
    <Asset Type="Microsoft.VisualStudio.Services.Content.License" Path="extension/LICENSE.txt" Addressable="true"/>
  </Assets>
</PackageManifest>
`))

// packExtension returns the .vsix file of the VS Code extension. It is the same for every system.
func packExtension(repository fs.FS) ([]byte, error) {
	var members []member
	for _, file := range extensionFiles {
		data, err := fs.ReadFile(repository, file.source)
		if err != nil {
			return nil, err
		}
		members = append(members, member{name: "extension/" + file.name, mode: fileMode, data: data})
	}
	var manifest extensionManifest
	if err := json.Unmarshal(members[0].data, &manifest); err != nil {
		return nil, fmt.Errorf("%s: %w", extensionFiles[0].source, err)
	}
	var description bytes.Buffer
	if err := vsixManifest.Execute(&description, manifest); err != nil {
		return nil, err
	}
	return packZip(append(members,
		member{name: "extension.vsixmanifest", mode: fileMode, data: description.Bytes()},
		member{name: "[Content_Types].xml", mode: fileMode, data: []byte(contentTypes)},
	))
}
