// One cluster for each substance, all with the same four attributes.
import { defineCluster } from "../define.ts";

// The value on the air is a fraction of one.
const ppm = { type: "single", unit: "ppm", scale: 1000000 } as const;
const fraction = {
  0x0000: { name: "MeasuredValue", ...ppm },
  0x0001: { name: "MinMeasuredValue", ...ppm },
  0x0002: { name: "MaxMeasuredValue", ...ppm },
  0x0003: { name: "Tolerance", ...ppm },
};

// Dust is not measured as a fraction: sensors send micrograms per cubic metre.
const density = { type: "single", unit: "µg/m³" } as const;
const particles = {
  0x0000: { name: "MeasuredValue", ...density },
  0x0001: { name: "MinMeasuredValue", ...density },
  0x0002: { name: "MaxMeasuredValue", ...density },
  0x0003: { name: "Tolerance", ...density },
};

export default [
  defineCluster({ id: 0x040c, name: "Carbon Monoxide Measurement", attributes: fraction }),
  defineCluster({ id: 0x040d, name: "Carbon Dioxide Measurement", attributes: fraction }),
  defineCluster({ id: 0x040e, name: "Ethylene Measurement", attributes: fraction }),
  defineCluster({ id: 0x040f, name: "Ethylene Oxide Measurement", attributes: fraction }),
  defineCluster({ id: 0x0410, name: "Hydrogen Measurement", attributes: fraction }),
  defineCluster({ id: 0x0411, name: "Hydrogen Sulphide Measurement", attributes: fraction }),
  defineCluster({ id: 0x0412, name: "Nitric Oxide Measurement", attributes: fraction }),
  defineCluster({ id: 0x0413, name: "Nitrogen Dioxide Measurement", attributes: fraction }),
  defineCluster({ id: 0x0414, name: "Oxygen Measurement", attributes: fraction }),
  defineCluster({ id: 0x0415, name: "Ozone Measurement", attributes: fraction }),
  defineCluster({ id: 0x0416, name: "Sulphur Dioxide Measurement", attributes: fraction }),
  defineCluster({ id: 0x0417, name: "Dissolved Oxygen Measurement", attributes: fraction }),
  defineCluster({ id: 0x0418, name: "Bromate Measurement", attributes: fraction }),
  defineCluster({ id: 0x0419, name: "Chloramines Measurement", attributes: fraction }),
  defineCluster({ id: 0x041a, name: "Chlorine Measurement", attributes: fraction }),
  defineCluster({ id: 0x041b, name: "Faecal Coliform and E. Coli Measurement", attributes: fraction }),
  defineCluster({ id: 0x041c, name: "Fluoride Measurement", attributes: fraction }),
  defineCluster({ id: 0x041d, name: "Haloacetic Acids Measurement", attributes: fraction }),
  defineCluster({ id: 0x041e, name: "Total Trihalomethanes Measurement", attributes: fraction }),
  defineCluster({ id: 0x041f, name: "Total Coliform Bacteria Measurement", attributes: fraction }),
  defineCluster({ id: 0x0420, name: "Turbidity Measurement", attributes: fraction }),
  defineCluster({ id: 0x0421, name: "Copper Measurement", attributes: fraction }),
  defineCluster({ id: 0x0422, name: "Lead Measurement", attributes: fraction }),
  defineCluster({ id: 0x0423, name: "Manganese Measurement", attributes: fraction }),
  defineCluster({ id: 0x0424, name: "Sulphate Measurement", attributes: fraction }),
  defineCluster({ id: 0x0425, name: "Bromodichloromethane Measurement", attributes: fraction }),
  defineCluster({ id: 0x0426, name: "Bromoform Measurement", attributes: fraction }),
  defineCluster({ id: 0x0427, name: "Chlorodibromomethane Measurement", attributes: fraction }),
  defineCluster({ id: 0x0428, name: "Chloroform Measurement", attributes: fraction }),
  defineCluster({ id: 0x0429, name: "Sodium Measurement", attributes: fraction }),
  defineCluster({ id: 0x042a, name: "PM2.5 Measurement", attributes: particles }),
  defineCluster({ id: 0x042b, name: "Formaldehyde Measurement", attributes: fraction }),
];
