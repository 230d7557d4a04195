// The growth of the wake's waves needs small cells where they leave the cylinder.
Include "turek_hron.geo";
Field[4] = MathEval;
Field[4].F = "Min(0.004 + 0.2 * Abs(Sqrt((x - 0.2)^2 + (y - 0.2)^2) - 0.05), 0.007 + 0.2 * F1)";
Field[5] = Min;
Field[5].FieldsList = {3, 4};
Background Field = 5;
