/** Something that works, but probably not as the user hopes. */
export interface Warning {
  /** A stable id, for `Annotations.of(scope).acknowledgeWarning(id)`. */
  readonly id: string;
  /** What is wrong, and the way out. */
  readonly message: string;
}

export function warning(reason: string, message: string): Warning {
  return { id: `cdk-emr-spark:${reason}`, message };
}
