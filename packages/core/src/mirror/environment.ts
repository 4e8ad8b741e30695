type Variables = Record<string, string | undefined>;

/** Changes this process's environment, and gives the function that changes it back. */
export function setEnvironment(variables: Variables): () => void {
  const before = Object.fromEntries(Object.keys(variables).map((name) => [name, process.env[name]]));
  assign(variables);
  return () => assign(before);
}

/** In a hook, git's variables would point every git command at one index, from a mirror or a submodule too. */
export async function outsideHook<T>(work: () => Promise<T>): Promise<T> {
  const restore = setEnvironment({ GIT_INDEX_FILE: undefined, GIT_DIR: undefined, GIT_WORK_TREE: undefined });
  try {
    return await work();
  } finally {
    restore();
  }
}

function assign(variables: Variables): void {
  for (const [name, value] of Object.entries(variables)) {
    if (value === undefined) Reflect.deleteProperty(process.env, name);
    else process.env[name] = value;
  }
}
