// Which listing is meant by each model and manufacturer name that a device may give.
import { addToGroup } from "../../analysis/store/group-by.ts";
import { RecordKey } from "../../dissectors/zcl/catalogue-records.ts";
import type { Fingerprint, Listing, Titles } from "./converters.ts";

export interface Identity extends Fingerprint {
  /** More than one where they differ in what we do not go by, such as the firmware's version. The likeliest is first. */
  listings: Listing[];
  sharesModel: boolean;
}

const keyOf = ({ modelID, manufacturerName }: Fingerprint): string => RecordKey.product(modelID, manufacturerName);

const isByNamesAlone = (print: Fingerprint): boolean =>
  Object.keys(print).every((key) => ["modelID", "manufacturerName", "priority"].includes(key));

/** By the key of the product's record. It follows the order of the converters' own `findByDevice`. */
export function identitiesOf(listings: Listing[]): Map<string, Identity> {
  const claims = new Map<string, { listing: Listing; print: Fingerprint }[]>();
  const claim = (listing: Listing, print: Fingerprint): void => {
    if (!print.modelID?.trim() && !print.manufacturerName?.trim()) return;
    addToGroup(claims, keyOf(print), { listing, print });
  };
  for (const listing of listings) {
    for (const print of listing.fingerprint ?? []) if (print.modelID || isByNamesAlone(print)) claim(listing, print);
    for (const modelID of listing.zigbeeModel ?? []) claim(listing, { modelID, priority: Number.MIN_SAFE_INTEGER });
  }
  // Another brand's box around a listing that goes by its model alone.
  for (const listing of listings) {
    for (const { manufacturerName, modelID } of listing.whiteLabel?.flatMap((label) => label.fingerprint ?? []) ?? []) {
      for (const model of listing.zigbeeModel?.filter((each) => each === (modelID ?? each)) ?? []) {
        const print = { modelID: model, manufacturerName };
        if (!claims.has(keyOf(print))) claim(listing, print);
      }
    }
  }

  const identities = new Map<string, Identity>();
  for (const [key, all] of claims) {
    const [sure] = all
      .filter(({ print }) => isByNamesAlone(print))
      .sort((a, b) => (b.print.priority ?? 0) - (a.print.priority ?? 0));
    const possible = [sure ?? [], all.filter(({ print }) => !isByNamesAlone(print))].flat();
    const { modelID, manufacturerName } = possible[0].print;
    const meant = [...new Set(possible.map(({ listing }) => listing))];
    if (sure !== undefined || meant.length === 1)
      identities.set(key, { modelID, manufacturerName, listings: meant, sharesModel: false });
  }
  for (const { modelID, manufacturerName, listings: meant } of identities.values()) {
    const byModel = manufacturerName ? identities.get(keyOf({ modelID })) : undefined;
    if (byModel !== undefined && byModel.listings[0] !== meant[0]) byModel.sharesModel = true;
  }
  addTuyaNamesAlone(identities);
  return identities;
}

/** Tuya gives each product a manufacturer name of its own, which is enough where the model was not heard. */
function addTuyaNamesAlone(identities: Map<string, Identity>): void {
  const byName = new Map<string, Identity[]>();
  for (const identity of identities.values()) {
    const { manufacturerName } = identity;
    const key = keyOf({ manufacturerName });
    if (manufacturerName?.startsWith("_T")) addToGroup(byName, key, identity);
  }
  for (const [key, [first, ...others]] of byName)
    if (others.every(({ listings }) => listings[0] === first.listings[0])) identities.set(key, first);
}

/** The names on the box. */
export function titlesOf({ listings: [listing], modelID, manufacturerName }: Identity): Titles {
  const isThis = (print: Fingerprint): boolean =>
    isByNamesAlone(print) &&
    (print.modelID ?? modelID) === modelID &&
    (print.manufacturerName ?? manufacturerName) === manufacturerName;
  const label = listing.whiteLabel?.find(({ fingerprint }) => fingerprint?.some(isThis));
  return {
    vendor: label?.vendor ?? listing.vendor,
    model: label?.model ?? listing.model,
    description: label?.description ?? listing.description,
  };
}
