/** The discount factor e^(−rate × time) of a constant, continuously compounded rate, for a time in years. */
export const flatDiscount =
  (rate: number) =>
  (time: number): number =>
    Math.exp(-rate * time);
