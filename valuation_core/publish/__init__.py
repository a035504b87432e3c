"""The build, its folder, its manifest and their verification. `build` names the stages."""
