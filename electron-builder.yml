appId: org.zigscope.app
productName: zigscope
copyright: MIT licence
directories:
  output: release
files:
  - dist/**
  - "!dist/{types,.*}"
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
extraMetadata:
  # A deb must name one. Whoever publishes packages puts theirs here.
  homepage: https://example.org/zigscope

fileAssociations:
  - { ext: pcapng, name: Packet capture (pcapng), mimeType: application/x-pcapng, role: Viewer, rank: Alternate }
  - { ext: pcap, name: Packet capture, mimeType: application/vnd.tcpdump.pcap, role: Viewer, rank: Alternate }
  - { ext: cubx, name: Ubiqua capture, mimeType: application/x-ubiqua-capture, role: Viewer, rank: Alternate }
  - { ext: dcf, name: Daintree capture, mimeType: application/x-daintree-capture, role: Viewer, rank: Alternate }
  - { ext: isd, name: Silicon Labs capture, mimeType: application/x-silabs-capture, role: Viewer, rank: Alternate }

linux:
  target: [AppImage, deb]
  category: Development
  synopsis: Zigbee packet analyser
  maintainer: zigscope contributors
win:
  target: nsis
nsis:
  oneClick: false
  perMachine: true
  allowToChangeInstallationDirectory: true
mac:
  target: dmg
  category: public.app-category.developer-tools
