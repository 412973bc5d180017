#!/usr/bin/env bash
# Installs the packed product, and has it read and write each kind of file on the oldest Node and on the newest LTS.
set -euo pipefail
project=$(cd "$(dirname "$0")/.." && pwd)
home=$(mktemp -d)
trap 'rm -rf "$home"' EXIT
cd "$home"

npm pack --silent --ignore-scripts "$project" >/dev/null
npm install --silent --ignore-scripts --no-audit --prefix . ./water-fx-*.tgz
cp "$project/node_modules/dejavu-fonts-ttf/ttf/DejaVuSans.ttf" font.ttf
cp "$project/node_modules/@fontsource/noto-sans/files/noto-sans-latin-400-normal.woff2" font.woff2
node -e 'require("sharp")({ create: { width: 64, height: 48, channels: 3, background: "teal" } }).toFile("photo.jpg")'

# Yarn keeps packages in archives, with no node_modules, and the packaged ffmpeg must be found there too.
npm install --silent --no-audit --prefix yarn @yarnpkg/cli-dist@4
mkdir with-yarn
(
  cd with-yarn
  node=$(type -P node)
  export YARN_NPM_REGISTRY_SERVER=$(npm config get registry) YARN_ENABLE_IMMUTABLE_INSTALLS=false YARN_ENABLE_TELEMETRY=0
  echo '{ "dependenciesMeta": { "ffmpeg-static": { "built": false } } }' >package.json
  touch yarn.lock
  yarn() { "$node" ../yarn/node_modules/@yarnpkg/cli-dist/bin/yarn.js "$@"; }
  yarn add "water-fx@$(echo ../water-fx-*.tgz)" >/dev/null
  PATH=/nowhere yarn water-fx render underwater --image ../photo.jpg --frames 5 -o a.mp4
)

for version in 20.9.0 24; do
  npm install --silent --no-audit --prefix "node-$version" "node@$version"
  node="$home/node-$version/node_modules/node/bin/node"
  "$node" --version
  draw() { "$node" node_modules/water-fx/bin/water-fx.js render "$@" --frames 30 --quiet; }
  draw ripple -o a.gif
  draw underwater --image photo.jpg -o b.mp4
  draw underwater --video b.mp4 -o c.gif
  for font in font.ttf font.woff2; do
    draw heartquake --set "params.captions=[{\"text\":\"Water\",\"font\":\"$font\"}]" -o d.gif
  done
  "$node" --input-type=module -e '
    import { checkPreset, render } from "water-fx";
    await render(await checkPreset({ effect: "underwater", params: { image: "photo.jpg" } }), { output: "e.gif" });'
  rm a.gif b.mp4 c.gif d.gif e.gif
  "$node" node_modules/water-fx/bin/water-fx.js model
  "$node" node_modules/water-fx/bin/water-fx.js mask sea --image builtin:beach --set params.mask.method=model -o "mask-$version.png"
done
node -e 'Promise.all(process.argv.slice(1).map((file) => require("sharp")(file).raw().toBuffer())).then(([a, b]) => require("assert")(a.equals(b)))' mask-*.png
