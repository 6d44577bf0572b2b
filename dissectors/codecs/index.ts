import { readGpdEncrypted, readGpdPayload } from "../green-power/payload.ts";
import type { Codec } from "../layout/codec.ts";
import { readLumiKeyedValue } from "./lumi-keyed-value.ts";
import { readLumiTags } from "./lumi-tags.ts";
import { readOffEffectVariant } from "./off-effect.ts";
import { readSceneFields } from "./scene-fields.ts";
import { readTlvValue, readWholeTlvs } from "./tlvs.ts";
import { readTuyaDatapoints, readTuyaTime, readTuyaVersion } from "./tuya.ts";

/** Readers for the encodings that a definition cannot describe, by the name that it gives as `codec`. */
export const CODECS: Record<string, Codec | undefined> = {
  gpdEncrypted: readGpdEncrypted,
  gpdPayload: readGpdPayload,
  lumiKeyedValue: readLumiKeyedValue,
  lumiTags: readLumiTags,
  offEffectVariant: readOffEffectVariant,
  sceneFields: readSceneFields,
  tlvValue: readTlvValue,
  tuyaDatapoints: readTuyaDatapoints,
  tuyaTime: readTuyaTime,
  tuyaVersion: readTuyaVersion,
  wholeTlvs: readWholeTlvs,
};
