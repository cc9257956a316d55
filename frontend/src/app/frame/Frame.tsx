import { Anchor } from "@mantine/core";
import { type ReactNode, useEffect, useRef } from "react";
import { Link, useLocation, useNavigation } from "react-router";
import { InboxButton } from "../../features/inbox/InboxButton";
import { Logo } from "../../shared/ui/Logo";
import { AccountMenu } from "./AccountMenu";
import classes from "./frame.module.css";

interface FrameProps {
  /** What stands between the logo and the account's menu. Without it the product's name does. */
  header?: ReactNode;
  bars?: ReactNode;
  children: ReactNode;
}

export function Frame({ header, bars, children }: FrameProps) {
  const main = useRef<HTMLElement>(null);
  const { pathname } = useLocation();
  const isOnItsWay = useNavigation().state !== "idle";
  useEffect(() => {
    if (pathname) main.current?.scrollTo(0, 0);
  }, [pathname]);

  return (
    <div className={classes.frame}>
      <header>
        <Anchor
          component="button"
          className={`${classes.skip} ht-panel`}
          onClick={() => main.current?.focus()}
        >
          Skip to the page
        </Anchor>
        <div className={classes.header}>
          <Link to="/" className={classes.brand} aria-label="Hazardtree: all projects" title="All projects">
            <Logo />
            {!header && "Hazardtree"}
          </Link>
          {header ?? <div className={classes.tabs} />}
          <InboxButton />
          <AccountMenu />
        </div>
        {bars}
      </header>
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls, so the keyboard must reach it */}
      <main ref={main} className={classes.main} tabIndex={0} aria-busy={isOnItsWay}>
        {children}
      </main>
    </div>
  );
}
