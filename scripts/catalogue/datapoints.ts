// A Tuya product's datapoints, from its converters.
import type { AttributeDefinition } from "../../dissectors/define.ts";
import { type StandIn, TABLE_CONVERTER } from "./converters.ts";
import { attributeOf } from "./naming.ts";
import { type Learnt, learnMeaning, type Result, type Sample } from "./samples.ts";

const CLUSTER = "manuSpecificTuya";
const REPORTS = ["commandDataReport", "commandDataResponse", "commandActiveStatusReport"];
const Kind = { raw: 0, boolean: 1, number: 2 } as const;
const NO_DATAPOINT = 0;
const ALL_DATAPOINTS = Array.from({ length: 255 }, (_, index) => index + 1);
/** A datapoint that gives nothing for any of these is taken to be unknown. */
const FIRST_SAMPLES: Sample[] = [1, 0, true, Buffer.alloc(64, 1)];

function datapoint(dp: number, sample: Sample): object {
  if (typeof sample === "boolean") return { dp, datatype: Kind.boolean, data: Buffer.from([Number(sample)]) };
  if (typeof sample !== "number") return { dp, datatype: Kind.raw, data: sample };
  const data = Buffer.allocUnsafe(4);
  data.writeInt32BE(sample);
  return { dp, datatype: Kind.number, data };
}

/** A datapoint that means one thing by coming at all, whatever its value. */
function eventOf(result: Result, ofNoDatapoint: Result): Learnt | undefined {
  const keys = Object.keys(result).filter((key) => result[key] === true && !ofNoDatapoint[key]);
  return keys.length === 1 ? { keys } : undefined;
}

export async function datapointsOf(device: StandIn): Promise<Record<number, AttributeDefinition>> {
  const converters = device.convertersOf(CLUSTER, REPORTS);
  // A converter with no `dp` in it, such as the one that answers requests for the time, reads no datapoint.
  const hasCode = converters.some((each) => each !== TABLE_CONVERTER && /\bdp/i.test(String(each.convert)));
  const table = device.definition.meta?.tuyaDatapoints ?? [];
  const convertAs = (dp: number, sample: Sample): Promise<Result> =>
    device.convert(converters, CLUSTER, REPORTS, { seq: 0, dpValues: [datapoint(dp, sample)] });
  const attributes: Record<number, AttributeDefinition> = {};

  for (const dp of hasCode ? ALL_DATAPOINTS : new Set(table.map(([id]) => id))) {
    const convert = (sample: Sample): Promise<Result> => convertAs(dp, sample);
    const row = table.find(([id]) => id === dp);
    let isKnown = row !== undefined;
    for (const sample of FIRST_SAMPLES) isKnown ||= Object.keys(await convert(sample)).length > 0;
    if (!isKnown || dp < 1 || dp > 0xff) continue;

    const expose = device.expose.bind(device);
    const learnt =
      (await learnMeaning({
        convert,
        expose,
        key: row?.[1],
        least: -(2 ** 31),
        most: 2 ** 31 - 1,
        mayBeOther: true,
      })) ?? (row?.[1] ? { keys: [row[1]] } : eventOf(await convert(1), await convertAs(NO_DATAPOINT, 1)));
    // Some converters pass on what they do not know under its number.
    if (learnt !== undefined && !learnt.keys.some((key) => /^(dp|datapoint|unknown)?_?\d*$/i.test(key)))
      attributes[dp] = attributeOf(learnt, learnt.values ? "enum8" : "int32");
  }
  return attributes;
}
