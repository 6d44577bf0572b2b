import { counted, describeDuration, grouped, spellVersion } from "../../../dissectors/notation.ts";
import { NetworkFinding } from "../../network/finding-kinds.ts";
import type { Transfer } from "../../ota/transfer.ts";
import type { Network } from "../../procedures/procedures.ts";
import { judgeTransfer, type TransferVerdict } from "../../results/transfer-json.ts";
import type { Finding } from "../finding.ts";

/** One early request may be a retry that the application made. */
const HASTY_REQUESTS_NEEDED = 3;

export function* transferFindings(network: Network, transfer: Transfer): Iterable<Finding> {
  const { client, server, hastyRequests, oversizeBlocks } = transfer;
  const finding = (
    what: string,
    { kind, severity, frame, evidence }: NonNullable<TransferVerdict["fault"]>,
    device = client,
  ): Finding => ({
    kind,
    severity,
    frame,
    related: frame === transfer.firstFrame ? [] : [transfer.firstFrame],
    device,
    message: `Update of ${network.capture.labelOf(client)} to version ${spellVersion(transfer.image.version)}: ${what} ${kind.cause} ${kind.cure}`,
    evidence,
    group: transfer.key,
  });

  const { summary, fault } = judgeTransfer(network, transfer);
  if (fault) yield finding(summary, fault);
  const [longest] = transfer.pauses.filter(({ kind }) => kind === "stall").sort((a, b) => b.seconds - a.seconds);
  if (longest && fault?.kind !== NetworkFinding.otaStalled) {
    const what = `It went on after ${counted(transfer.stalls, "stall")}, the longest of ${describeDuration(longest.seconds)} at offset ${grouped(longest.offset)}.`;
    yield finding(what, {
      kind: NetworkFinding.otaStalled,
      severity: "note",
      frame: longest.frame,
      evidence: "It resumed where it had stopped, so the gap is not the sniffer's.",
    });
  }
  const kind = NetworkFinding.otaRule;
  if (hastyRequests.count >= HASTY_REQUESTS_NEEDED) {
    const what = `${hastyRequests.count} requests came sooner than the server had allowed.`;
    yield finding(what, {
      kind,
      severity: "note",
      frame: hastyRequests.frame,
      evidence: "The server's WAIT_FOR_DATA was heard, but the device may have missed it.",
    });
  }
  if (oversizeBlocks.count > 0) {
    const what = `The server sent ${counted(oversizeBlocks.count, "block")} larger than the device had asked for.`;
    yield finding(
      what,
      { kind, severity: "warning", frame: oversizeBlocks.frame, evidence: "Both a request and the block were heard." },
      server,
    );
  }
  const image = network.images.get(transfer.key);
  if (image?.problems.length) {
    const frame = image.disagreements[0]?.other.frame ?? transfer.firstFrame;
    yield finding(
      image.problems.join(" "),
      {
        kind: NetworkFinding.otaImage,
        severity: "warning",
        frame,
        evidence: "The image was rebuilt from the blocks heard.",
      },
      server,
    );
  }
}
