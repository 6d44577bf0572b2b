// Playwright reaches the main process through this, which Electron has only since version 32.
process.getBuiltinModule ??= require;
