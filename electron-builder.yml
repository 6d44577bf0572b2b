appId: org.zigscope.app
productName: zigscope
copyright: MIT licence
directories:
  output: release
files:
  - dist/**
  - "!dist/{types,.*,chunks/v8-*}"
  - captures/samples/*.pcapng
  # Of sql.js's many builds, one is loaded.
  - "!node_modules/sql.js/dist/!(sql-wasm.js|sql-wasm.wasm)"
# serialport and usb ship a binary for each system, which cannot be loaded from inside an archive.
asarUnpack:
  - node_modules/@serialport/bindings-cpp/**
  - node_modules/@node-usb/**
npmRebuild: false
icon: main/desktop/icon.png
artifactName: ${productName}-${version}-${os}-${arch}.${ext}
publish: null
afterPack: ./scripts/package/after-pack.js
extraMetadata:
  # A deb must name one. Whoever publishes packages puts theirs here.
  homepage: https://example.org/zigscope

linux:
  target: [AppImage, deb]
  category: Development
  synopsis: Zigbee packet analyser
  maintainer: zigscope contributors
  # Not for Windows, where these would become the default: see installer.nsh.
  fileAssociations: &captures
    - { ext: pcapng, name: Packet capture (pcapng), mimeType: application/x-pcapng, role: Viewer, rank: Alternate }
    - { ext: pcap, name: Packet capture, mimeType: application/vnd.tcpdump.pcap, role: Viewer, rank: Alternate }
    - { ext: cubx, name: Ubiqua capture, mimeType: application/x-ubiqua-capture, role: Viewer, rank: Alternate }
    - { ext: dcf, name: Daintree capture, mimeType: application/x-daintree-capture, role: Viewer, rank: Alternate }
    - { ext: isd, name: Silicon Labs capture, mimeType: application/x-silabs-capture, role: Viewer, rank: Alternate }
appImage:
  # The default turns the sandbox off.
  executableArgs: []
deb:
  appArmorProfile: scripts/package/apparmor-profile
win:
  target: nsis
  extraFiles:
    - { from: scripts/package/zigscope.cmd, to: bin/zigscope.cmd }
  extraResources:
    - { from: scripts/package/change-path.ps1, to: change-path.ps1 }
nsis:
  include: scripts/package/installer.nsh
  oneClick: false
  perMachine: true
  allowToChangeInstallationDirectory: true
mac:
  target: dmg
  category: public.app-category.developer-tools
  fileAssociations: *captures
  # Ad hoc, without which Apple silicon calls the app damaged. The hardened runtime would refuse libraries so signed.
  identity: "-"
  hardenedRuntime: false
  extraResources:
    - { from: scripts/package/zigscope, to: bin/zigscope }
