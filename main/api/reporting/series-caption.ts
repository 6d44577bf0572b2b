import type { Analysis } from "../../../analysis/analysis.ts";
import { POINT_SOURCES } from "../../../analysis/reporting/readings.ts";
import { describeConfig, type Series } from "../../../analysis/reporting/series.ts";
import { gapsOf } from "../../../analysis/results/series-json.ts";
import { statusLabel } from "../../../analysis/transactions/results.ts";
import { clusterLabel } from "../../../analysis/transactions/subjects.ts";
import { ClusterId } from "../../../dissectors/ids.ts";
import { counted, describeDuration, hex16 } from "../../../dissectors/notation.ts";

/** What is said of a series, whatever the zoom. */
export interface SeriesCaption {
  id: number;
  /** What it measures, and the rest of its name. */
  title: string;
  subtitle: string;
  discrete: boolean;
  /** Whether a value holds until the next, rather than moving towards it. */
  stepped: boolean;
  /** The configuration in one sentence, and the gaps seen. */
  config: string | undefined;
  refused: boolean;
  seen: string;
}

/** Their values jump, and a slope would be invented. */
const JUMPING_CLUSTERS: number[] = [ClusterId.levelControl, ClusterId.colourControl, ClusterId.electricalMeasurement];

export const attributeLabel = ({ attribute }: Series): string => attribute.name ?? `attribute ${hex16(attribute.id)}`;

/** A dozen clusters call their value MeasuredValue, so there the cluster names it. */
export function namesOf(series: Series): Pick<SeriesCaption, "title" | "subtitle"> {
  const [attribute, cluster] = [attributeLabel(series), clusterLabel(series.cluster)];
  const [title, subtitle] =
    attribute === "MeasuredValue" ? [cluster.replace(/ Measurement$/, ""), attribute] : [attribute, cluster];
  return { title, subtitle: series.endpoint === 1 ? subtitle : `endpoint ${series.endpoint}, ${subtitle}` };
}

function configCaption({ config, configs }: Series): string | undefined {
  if (config?.state === "listed") return `by ${config.origin}: ${describeConfig(config)}`;
  if (config) return (config.state === "unconfirmed" ? "unconfirmed: " : "") + describeConfig(config);
  const status = configs.at(-1)?.status;
  return status ? `refused: ${statusLabel(status)}` : undefined;
}

function describeReports(analysis: Analysis, series: Series): string {
  const gaps = gapsOf(analysis, series);
  const reports = counted(series.reports, "report");
  if (!gaps) return reports;
  const [min, max] = [gaps.min, gaps.max].map(describeDuration);
  return `${reports}, ${min === max ? min : `${min} to ${max}`} apart`;
}

function describeSeen(analysis: Analysis, series: Series): string {
  const { source, count } = series.points;
  const reads = source.subarray(1, count + 1).filter((each) => POINT_SOURCES[each] === "read").length;
  const parts = [series.reports > 0 && describeReports(analysis, series), reads > 0 && counted(reads, "read")];
  return parts.filter(Boolean).join("; ") || "no value heard";
}

export function captionOf(analysis: Analysis, series: Series): SeriesCaption {
  const { id, discrete, config, configs } = series;
  return {
    id,
    ...namesOf(series),
    discrete,
    stepped: discrete || JUMPING_CLUSTERS.includes(series.cluster.id),
    config: configCaption(series),
    refused: config === undefined && configs.length > 0,
    seen: describeSeen(analysis, series),
  };
}
