// A bundler plugin. Reading Zigbee2MQTT's logs takes zigbee-herdsman's names, but not that package: the table is worked
// out here, and goes into the bundle as text that is parsed when a line first needs it.
import { runnerImport } from "vite";

export function packHerdsmanNames() {
  return {
    name: "pack-herdsman-names",
    async load(path) {
      if (!path.endsWith("/captures/logs/herdsman/names.ts")) return undefined;
      const { module } = await runnerImport(path, { configFile: false, logLevel: "warn" });
      return `export const loadNames = () => JSON.parse(${JSON.stringify(JSON.stringify(module.loadNames()))});`;
    },
  };
}
