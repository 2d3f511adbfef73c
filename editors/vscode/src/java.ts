import { execFile } from "node:child_process";
import { homedir } from "node:os";
import path from "node:path";
import { promisify } from "node:util";

const LEAST_VERSION = 17;
const PROBE_MILLIS = 30_000;

/** Says which places were tried, and what is wrong with each. */
export class NoJava extends Error {}

/** A setting is taken at its word. Without one, the first Java that is new enough will do. */
export async function findJava(setting: string, env: NodeJS.ProcessEnv): Promise<string> {
  const places = setting
    ? [inHome("mssr.java.home", setting.replace(/^~(?=$|[/\\])/, homedir()))]
    : [...(env.JAVA_HOME ? [inHome("JAVA_HOME", env.JAVA_HOME)] : []), { name: "PATH", java: "java" }];
  const faults = [];
  for (const { name, java } of places) {
    const fault = await faultOf(java, env);
    if (fault === undefined) {
      return java;
    }
    faults.push(`${name} ${fault}`);
  }
  throw new NoJava(
    `MSSR needs Java ${LEAST_VERSION} or later, but ${faults.join(", and ")}. Set mssr.java.home to the folder of such a JDK.`,
  );
}

function inHome(variable: string, home: string): { name: string; java: string } {
  return { name: `${variable} (${home})`, java: path.resolve(home, "bin", "java") };
}

async function faultOf(java: string, env: NodeJS.ProcessEnv): Promise<string | undefined> {
  try {
    const { stderr } = await promisify(execFile)(java, ["-version"], { env, timeout: PROBE_MILLIS });
    const version = /version "(?:1\.)?(\d+)/.exec(stderr)?.[1];
    if (version === undefined) {
      return "has a java that does not tell its version";
    }
    return Number(version) < LEAST_VERSION ? `has Java ${version}` : undefined;
  } catch (failure) {
    const { code } = failure as NodeJS.ErrnoException;
    return code === "ENOENT" || code === "ENOTDIR" ? "has no Java" : "has a java that does not start";
  }
}

/** In an ASCII locale, Java on Linux cannot name a file that has an accent. */
export function withUnicodeNames(env: NodeJS.ProcessEnv): NodeJS.ProcessEnv {
  const locale = [env.LC_ALL, env.LC_CTYPE, env.LANG].find(Boolean) ?? "C";
  return process.platform === "linux" && ["C", "POSIX"].includes(locale) ? { ...env, LC_ALL: "C.UTF-8" } : env;
}
