import { posix } from 'node:path';
import { remember, tryFindTool } from '@betterest/kit';
import { packageOf } from '../eslintrc-plugins.js';
import { splitRule, type RuleDefinition, type Settings } from '../linter.js';
import { rulesInComments } from '../passes.js';
import { SUPPORTING_RULE, type Plan } from '../plan.js';
import { REACHES } from '../request.js';
import { NAMED_FILES, PLUGINS, READERS, RESOLVES, type Reach } from './table.js';

/** Says what the rules and the parsers of one test read, by the user's word or else by the table. */
export class DeclaredReach {
  /** The plugins and parsers in use of which neither says anything. */
  readonly unknown = new Set<string>();
  private readonly known = new Map<string, Reach[]>();

  constructor(
    private readonly declared: Record<string, Reach[]>,
    private readonly home: string,
    /** Where the user's globs start, from the top of the project. */
    private readonly base: string,
  ) {}

  /** All that a lint of this text depends on. A comment can turn on a rule too. */
  ofFile({ settings, running, countsAll }: Plan, text: string): Reach[] {
    const rules = [...running.keys(), ...(countsAll ? rulesInComments(text) : [])];
    return [
      ...new Set([...this.ofReaders(settings), ...rules.flatMap((rule) => this.ofRule(rule, settings))]),
    ];
  }

  ofRule(rule: string, settings: Settings): Reach[] {
    return remember(this.known, `${settings.configHash} ${rule}`, () =>
      this.findReach(rule, settings).filter((reach) => reach !== 'types' || settings.isTyped),
    );
  }

  needsImports(rule: string, settings: Settings): boolean {
    return this.ofRule(rule, settings).some((reach) => RESOLVES.test(reach));
  }

  /** Of the parsers and processors. The configs of those that we know are part of the set-up instead. */
  ofReaders({ readers }: Settings): Reach[] {
    return readers.flatMap((name) => (READERS.some(([it]) => it.test(name)) ? [] : this.byUser(name)));
  }

  private findReach(rule: string, settings: Settings): Reach[] {
    const { plugin, name } = splitRule(rule);
    if (Object.hasOwn(this.declared, rule)) return this.byUser(rule);
    if (plugin === '') return settings.isOwnRule?.(rule) ? this.byUser(rule) : [];
    if (SUPPORTING_RULE.test(rule)) return [];
    const known = Object.hasOwn(this.declared, plugin) ? undefined : PLUGINS[this.identify(rule, settings)];
    if (!known) return this.byUser(plugin);
    const reach = known.rules?.find(([, names]) => names.test(name))?.[0] ?? known.reach ?? [];
    return mayNeedTypes(settings.definitionOf(rule)) ? [...reach, 'types'] : reach;
  }

  /** A flat config may give any plugin any name, so what the plugin says of itself comes first. */
  private identify(rule: string, settings: Settings): string {
    const { plugin } = splitRule(rule);
    const signs = [settings.packageOf(plugin), settings.definitionOf(rule)?.meta?.docs?.url];
    for (const sign of signs.filter((it) => it !== undefined)) {
      const words = sign.split(/[/#]/);
      const found = Object.entries(PLUGINS).find(
        ([name, { alias }]) => sign === name || words.includes(name) || alias?.test(sign),
      );
      if (found) return found[0];
    }
    return tryFindTool(packageOf(plugin), this.home) ? packageOf(plugin) : '';
  }

  private byUser(name: string): Reach[] {
    const declared = Object.hasOwn(this.declared, name) ? this.declared[name] : undefined;
    if (!declared) this.unknown.add(name);
    const fromTop = (reach: Reach): Reach =>
      REACHES.includes(reach) ? reach : `./${posix.join(this.base, reach)}`;
    return declared?.filter((reach) => reach !== 'file').map(fromTop) ?? ['everything'];
  }
}

/** The names of the configs that these parsers read. One that builds a program reads tsconfigs. */
export function configsOfReaders({ readers, isTyped }: Settings): RegExp[] {
  const kinds = READERS.flatMap(([pattern, configs]) =>
    readers.some((name) => pattern.test(name)) ? configs : [],
  );
  return [...kinds, ...(isTyped ? ['tsconfigs'] : [])].flatMap((kind) => NAMED_FILES[kind] ?? []);
}

export function adviceOn(unknown: ReadonlySet<string>): string[] {
  if (unknown.size === 0) return [];
  const names = [...unknown].sort();
  const entries = names.map(
    (name) => `${/^\w+$/.test(name) ? name : JSON.stringify(name).replaceAll('"', "'")}: 'file'`,
  );
  return [
    `It is not known what ${names.join(', ')} ${names.length === 1 ? 'reads' : 'read'}, so every file is linted again after any change. ` +
      `If that is only the linted file, add .reach({ ${entries.join(', ')} }) to the test.`,
  ];
}

function mayNeedTypes(definition: RuleDefinition | undefined): boolean {
  return !definition || Boolean(definition.meta?.docs?.requiresTypeChecking);
}
