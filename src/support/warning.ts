/** Something that works, but probably not as the user hopes. */
export interface PlanWarning {
  /** A stable id, for `Annotations.of(scope).acknowledgeWarning(id)`. */
  readonly id: string;
  /** What is wrong, and the way out. */
  readonly message: string;
}

export function warning(reason: string, message: string): PlanWarning {
  return { id: `cdk-emr-spark:${reason}`, message };
}
