export const PAPERS = { a4: "A4", letter: "Letter" };
