export * from "../../kit/typed-number.ts";
