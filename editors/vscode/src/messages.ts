import type { Location } from "vscode-languageclient";

/** The server's answer to `mssr/sources`: what a command line needs to see what the editor sees. */
export interface Sources {
  root: string;
  paths: string[];
  libraries: string[];
}

/** The server's answer to `mssr/diagram`. */
export interface Drawing {
  name: string;
  title: string;
  width: number;
  height: number;
  svg: string;
  links: { x: number; y: number; width: number; height: number; target: Location }[];
}

/** What the diagram's page is to show: a drawing, or a remark instead. */
export type ToPage = Drawing | string;

export type FromPage = { kind: "ready" } | { kind: "export" } | { kind: "reveal"; link: number };
