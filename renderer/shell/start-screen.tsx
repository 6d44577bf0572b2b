import { FileText, FlaskConical, FolderOpen, type LucideIcon, RadioTower } from "lucide-react";
import type { ReactNode } from "react";
import type { CommandId } from "../../main/desktop/commands.ts";
import icon from "../assets/icon.svg";
import { engine, useWorkspace } from "../engine/engine.ts";
import { useQuery } from "../engine/use-query.ts";
import { openCaptures } from "../files/open-files.ts";
import { RecoveredCaptures } from "../live/recovered-captures.tsx";
import { runCommand, shortcutsOf } from "../state/commands.ts";
import "./start-screen.css";

const WAYS_IN: { command: CommandId; Icon: LucideIcon; title: string; text: string }[] = [
  {
    command: "open",
    Icon: FolderOpen,
    title: "Open a capture",
    text: "pcap, pcapng, Ubiqua, Daintree, TI, Silicon Labs, or a Zigbee2MQTT or ZHA log",
  },
  {
    command: "sniff",
    Icon: RadioTower,
    title: "Sniff live",
    text: "From a USB stick or over the network, or replay a capture as if it were live",
  },
  {
    command: "openSample",
    Icon: FlaskConical,
    title: "Try the sample",
    text: "A synthetic home network with a join, commands, reports and a few faults",
  },
];

export function StartScreen(): ReactNode {
  const recent = useQuery(engine.capture.recent).data;
  const heardFromEngine = useWorkspace((state) => state.version >= 0);
  if (!heardFromEngine) return null;
  return (
    <div className="start-screen">
      <div>
        <div className="start-title">
          <img src={icon} alt="" width={52} height={52} />
          <div>
            <h1>zigscope</h1>
            <p className="muted">See what your Zigbee devices said, and what went wrong.</p>
          </div>
        </div>
        <div className="start-ways">
          {WAYS_IN.map(({ command, Icon, title, text }) => (
            <button key={command} type="button" onClick={() => runCommand(command)}>
              <span>
                <Icon />
                <kbd>{shortcutsOf(command)[0]}</kbd>
              </span>
              <strong>{title}</strong>
              <span className="muted">{text}</span>
            </button>
          ))}
        </div>
        <p className="muted">
          Or drop files anywhere in this window, or paste log lines or a hex dump. For an encrypted capture, drop your{" "}
          <code>configuration.yaml</code> or coordinator backup with it.
        </p>
        <RecoveredCaptures />
        {recent && recent.length > 0 && (
          <section className="start-recent" aria-label="Recent files">
            <h2>Recent</h2>
            {recent.map(({ path, name, folder }) => (
              <button key={path} type="button" className="start-file" title={path} onClick={() => openCaptures([path])}>
                <FileText className="muted" />
                <span className="truncate">{name}</span>
                <span className="muted truncate">{folder}</span>
              </button>
            ))}
          </section>
        )}
      </div>
    </div>
  );
}
