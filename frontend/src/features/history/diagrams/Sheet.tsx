/** What the diagrams of changes have in common: the sheet that scrolls, and the mark around a part. */

import { useElementSize, useMergedRef } from "@mantine/hooks";
import { type ReactNode, useEffect, useLayoutEffect, useRef, useState } from "react";
import { Tag, tagWidth } from "../../../shared/diagram/EventShape";
import type { Point, Rect } from "../../../shared/diagram/layout";
import { createLettering } from "../../../shared/diagram/lettering";
import { PALETTES } from "../../../shared/diagram/scene";
import { useScheme } from "../../../shared/theme/colors";
import { CHANGE_MARKS, type ChangeMark } from "../comparison/changeMarks";
import classes from "./Sheet.module.css";

/** Below this the words are too small to read, and the sheet scrolls. */
const SMALLEST_SCALE = 0.75;

export function useLettering() {
  const [lettering, setLettering] = useState(createLettering);
  useEffect(() => {
    const remeasure = () => setLettering(createLettering());
    document.fonts.addEventListener("loadingdone", remeasure);
    return () => document.fonts.removeEventListener("loadingdone", remeasure);
  }, []);
  return lettering;
}

interface SheetProps {
  label: string;
  area: Rect;
  /** It is brought into view whenever it moves. */
  focus?: Point;
  /** All of it is shown, however small that makes it. */
  fit?: boolean;
  children: ReactNode;
}

export function Sheet({ label, area, focus, fit, children }: SheetProps) {
  const scroller = useRef<HTMLElement>(null);
  const { ref, width } = useElementSize();
  const scale = Math.min(1, Math.max(fit ? 0.01 : SMALLEST_SCALE, width / area.width));
  const [x, y] = [((focus?.x ?? area.x) - area.x) * scale, ((focus?.y ?? area.y) - area.y) * scale];
  useLayoutEffect(() => {
    const view = scroller.current;
    if (!view) return;
    const place = (at: number, from: number, size: number) =>
      at > from + size * 0.15 && at < from + size * 0.85 ? from : at - size / 2;
    view.scrollTo(place(x, view.scrollLeft, view.clientWidth), place(y, view.scrollTop, view.clientHeight));
  }, [x, y]);
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls, so the keyboard must reach it
    <section ref={useMergedRef(scroller, ref)} aria-label={label} tabIndex={0} className={classes.sheet}>
      {/* biome-ignore lint/a11y/noSvgWithoutTitle: each part in it has its own name */}
      <svg
        width={area.width * scale}
        height={area.height * scale}
        viewBox={`${area.x} ${area.y} ${area.width} ${area.height}`}
      >
        {children}
      </svg>
    </section>
  );
}

interface PartProps extends Rect {
  name: string;
  mark?: ChangeMark;
  /** In place of the mark's own words. */
  words?: string;
  isChosen?: boolean;
  onPress?: () => void;
  children: ReactNode;
}

export function Part({ x, y, width, height, name, mark, words, isChosen, onPress, children }: PartProps) {
  const scheme = useScheme();
  const look = mark && CHANGE_MARKS[mark];
  const text = words ?? look?.text ?? "";
  const ring = (gap: number) => ({
    x: -gap,
    y: -gap,
    width: width + 2 * gap,
    height: height + 2 * gap,
    rx: 4 + gap,
  });
  return (
    // biome-ignore lint/a11y/noStaticElementInteractions: it hears the clicks on the symbol, and those of the button below
    <g
      transform={`translate(${x} ${y})`}
      className={onPress && classes.pressable}
      onClick={onPress}
      onKeyDown={(event) => {
        if (event.key !== "Enter" && event.key !== " ") return;
        event.preventDefault();
        onPress?.();
      }}
    >
      <g aria-hidden>
        {isChosen && <rect {...ring(7)} fill={PALETTES[scheme].accent} opacity={0.3} />}
        {look && (
          <rect
            {...ring(2)}
            fill="none"
            stroke={look[scheme]}
            strokeWidth={2.5}
            strokeDasharray={look.dashes}
          />
        )}
        {children}
        {look && (
          <Tag
            x={tagWidth(text) / 2 - 8}
            y={-3}
            text={text}
            fill={PALETTES[scheme].surface}
            colour={look[scheme]}
          />
        )}
      </g>
      <rect {...ring(0)} fill="transparent" role={onPress ? "button" : "img"} tabIndex={onPress && 0}>
        <title>{[text.replace(/^\S /, ""), name].filter(Boolean).join(": ")}</title>
      </rect>
    </g>
  );
}
