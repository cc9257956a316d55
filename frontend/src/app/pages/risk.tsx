import { StandingAbove } from "../../features/reviews/Standing";
import RiskPage from "../../features/risk/RiskPage";

export default function Risk() {
  return (
    <>
      <StandingAbove />
      <RiskPage />
    </>
  );
}
