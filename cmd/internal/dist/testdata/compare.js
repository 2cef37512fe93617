// Usage: node compare.js OURS.vsix THEIRS.vsix. Reads both as "vsce publish" does, and compares their XML.
const assert = require("node:assert/strict");
const { readVSIXPackage } = require("@vscode/vsce/out/zip");

async function main() {
  const packages = await Promise.all(process.argv.slice(2).map(readVSIXPackage));
  const [ours, theirs] = packages.map((p) => p.xmlManifest.PackageManifest);
  for (const part of ["Installation", "Assets"]) {
    assert.deepEqual(ours[part], theirs[part]);
  }
  const { Properties, ...metadata } = ours.Metadata[0];
  for (const [name, value] of Object.entries(metadata)) {
    assert.deepEqual(value, theirs.Metadata[0][name]);
  }
  for (const property of Properties[0].Property) {
    assert.deepEqual(property, theirs.Metadata[0].Properties[0].Property.find((p) => p.$.Id === property.$.Id));
  }
  console.log("the same");
}

main();
