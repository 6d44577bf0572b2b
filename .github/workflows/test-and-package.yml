name: Test and package

on:
  push:
    branches: [main]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

jobs:
  test-and-package:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-24.04, windows-latest, macos-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 60
    defaults:
      run:
        shell: bash
    env:
      SAMPLE: captures/samples/synthetic-home.pcapng
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 22
          cache: npm
      - run: npm ci --no-audit --no-fund
      - run: npm run lint
      - run: npm run typecheck

      - name: Run every test
        if: runner.os == 'Linux'
        run: |
          sudo apt-get update -qq
          sudo DEBIAN_FRONTEND=noninteractive apt-get install -y -qq tshark socat xvfb xauth
          # Ubuntu's chromium is a snap, which the tests would find before the runner's Chrome.
          sudo ln -sf "$(command -v google-chrome)" /usr/local/bin/chromium
          ELECTRON_BINARY=$(node --print 'require("electron")' | tail -n 1) npm test
      - name: Run the tests that need no outside program
        if: runner.os != 'Linux'
        run: npm run test:quick

      - run: npm run package -- --publish never

      - name: Install the deb, and run its command
        if: runner.os == 'Linux'
        run: |
          sudo apt-get install -y ./release/*.deb
          zigscope networks "$SAMPLE" | grep 0x1a62
      - name: Check the app's signature, and run its command
        if: runner.os == 'macOS'
        run: |
          app=$(echo release/mac*/zigscope.app)
          codesign --verify --deep --strict "$app"
          "$app/Contents/Resources/bin/zigscope" networks "$SAMPLE" | grep 0x1a62
      - name: Install it beside another program for .pcap, and run its command
        if: runner.os == 'Windows'
        shell: pwsh
        run: |
          $pcap = 'HKLM:\Software\Classes\.pcap'
          New-Item $pcap -Value wireshark-capture-file -Force
          Start-Process (Get-Item release\zigscope-*.exe).FullName /S -Wait
          if ((Get-Item $pcap).GetValue('') -ne 'wireshark-capture-file') { throw 'The installer took .pcap' }
          $env:Path = [Environment]::GetEnvironmentVariable('Path', 'Machine')
          if (-not (zigscope networks 'captures\samples\*.pcapng' | Select-String 0x1a62)) { throw 'The command failed' }

      - uses: actions/upload-artifact@v4
        with:
          name: zigscope-${{ runner.os }}
          path: |
            release/*.AppImage
            release/*.deb
            release/*.dmg
            release/*.exe
          if-no-files-found: error
