import { Check, ChevronRight } from "lucide-react";
import { type KeyboardEvent, type MouseEvent, type ReactNode, useEffect, useRef, useState } from "react";
import { flushSync } from "react-dom";
import { create } from "zustand";
import { useModal } from "./use-modal.ts";
import "./menu.css";

export interface MenuAction {
  label: string;
  run?(): unknown;
  submenu?: MenuItem[];
  /** Or any other quiet text at the right. */
  shortcut?: string;
  checked?: boolean;
  disabled?: boolean;
}

/** What is false or undefined is left out, as is a line with nothing to divide. */
export type MenuItem = MenuAction | "line" | false | undefined;

interface Place {
  x: number;
  y: number;
  /** Where the right edge goes if there is no room to the right. */
  leftOf?: number;
}

const useMenu = create<{ menu?: { at: Place; items: MenuItem[] } }>(() => ({}));
const closeMenu = (): void => flushSync(() => useMenu.setState({ menu: undefined }));

export function openMenu(at: Place | Element, items: MenuItem[]): void {
  const box = at instanceof Element ? at.getBoundingClientRect() : undefined;
  useMenu.setState({
    menu: { at: box ? { x: box.left, y: box.bottom + 2, leftOf: box.right } : (at as Place), items },
  });
}

/** For `onContextMenu`. */
export function openContextMenu(event: MouseEvent, items: MenuItem[]): void {
  event.preventDefault();
  openMenu({ x: event.clientX, y: event.clientY }, items);
}

interface MenuButtonProps {
  /** Needed when the button shows only an icon. */
  label?: string;
  className?: string;
  items(): MenuItem[] | Promise<MenuItem[]>;
  children: ReactNode;
}

export function MenuButton({ label, className = "button quiet", items, children }: MenuButtonProps): ReactNode {
  return (
    <button
      type="button"
      className={className}
      aria-haspopup="menu"
      aria-label={label}
      title={label}
      onClick={async ({ currentTarget }) => openMenu(currentTarget, await items())}
    >
      {children}
    </button>
  );
}

export function MenuHost(): ReactNode {
  const { menu } = useMenu();
  return menu && <MenuLayer {...menu} />;
}

function MenuLayer({ at, items }: { at: Place; items: MenuItem[] }): ReactNode {
  return (
    <dialog
      ref={useModal()}
      className="menu-layer"
      aria-label="Menu"
      onCancel={closeMenu}
      onContextMenu={(event) => event.preventDefault()}
      onPointerDown={(event) => event.target === event.currentTarget && closeMenu()}
    >
      <MenuList at={at} items={items} onBack={undefined} />
    </dialog>
  );
}

function tidy(items: MenuItem[]): (MenuAction | "line")[] {
  const present = items.filter((item) => item !== false && item !== undefined);
  const firstAction = present.findIndex((item) => item !== "line");
  return present.filter(
    (item, index) => item !== "line" || (index > firstAction && typeof present[index + 1] === "object"),
  );
}

function MenuList({
  at,
  items,
  onBack,
}: {
  at: Place;
  items: MenuItem[];
  onBack: (() => void) | undefined;
}): ReactNode {
  const list = useRef<HTMLDivElement>(null);
  const [opened, setOpened] = useState<{ item: MenuAction; button: HTMLElement; at: Place }>();

  useEffect(() => {
    const menu = list.current;
    if (!menu) return;
    const x = at.x + menu.offsetWidth < innerWidth ? at.x : (at.leftOf ?? at.x) - menu.offsetWidth;
    const y = Math.min(at.y, innerHeight - menu.offsetHeight - 4);
    Object.assign(menu.style, { left: `${Math.max(4, x)}px`, top: `${Math.max(4, y)}px`, opacity: "1" });
    menu.focus();
  }, [at]);

  const enter = (item: MenuAction, button: HTMLElement): void => {
    const box = button.getBoundingClientRect();
    button.focus();
    setOpened(item.submenu && { item, button, at: { x: box.right + 3, y: box.top - 5, leftOf: box.left - 3 } });
  };
  const choose = (item: MenuAction, button: HTMLElement): void => {
    if (item.submenu) enter(item, button);
    else {
      closeMenu();
      item.run?.();
    }
  };
  const onKeyDown = (event: KeyboardEvent<HTMLElement>): void => {
    const buttons = [...event.currentTarget.querySelectorAll<HTMLElement>("button:enabled")];
    const index = buttons.indexOf(document.activeElement as HTMLElement);
    const moves: Record<string, number> = { ArrowDown: index + 1, ArrowUp: Math.max(index, 0) - 1, Home: 0, End: -1 };
    if (event.key in moves) buttons.at(moves[event.key] % buttons.length)?.focus();
    else if (event.key === "ArrowRight" && buttons[index]?.ariaHasPopup) buttons[index].click();
    else if (event.key === "ArrowLeft") onBack?.();
    else if (event.key === "Tab") closeMenu();
    else return;
    event.preventDefault();
  };

  return (
    <>
      <div ref={list} className="menu" role="menu" aria-label="Actions" tabIndex={-1} onKeyDown={onKeyDown}>
        {tidy(items).map((item, index) =>
          item === "line" ? (
            // biome-ignore lint/suspicious/noArrayIndexKey: an open menu does not change
            <hr key={index} />
          ) : (
            <button
              // biome-ignore lint/suspicious/noArrayIndexKey: an open menu does not change
              key={index}
              type="button"
              {...(item.checked === undefined
                ? { role: "menuitem" }
                : { role: "menuitemcheckbox", "aria-checked": item.checked })}
              aria-haspopup={item.submenu && "menu"}
              aria-expanded={item.submenu && opened?.item === item}
              disabled={item.disabled}
              onPointerEnter={(event) => enter(item, event.currentTarget)}
              onClick={(event) => choose(item, event.currentTarget)}
            >
              <span className="menu-check">{item.checked && <Check />}</span>
              <span className="truncate">{item.label}</span>
              {item.submenu ? <ChevronRight /> : <kbd className="truncate">{item.shortcut}</kbd>}
            </button>
          ),
        )}
      </div>
      {opened && (
        <MenuList
          key={opened.item.label}
          at={opened.at}
          items={opened.item.submenu ?? []}
          onBack={() => {
            opened.button.focus();
            setOpened(undefined);
          }}
        />
      )}
    </>
  );
}
